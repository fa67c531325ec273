"""DXF drawings. Start with convert.py.

A drawing is edited tag by tag, on ezdxf's readers and writers, so all else stays as it was.
ezdxf's document model would save R14 as 2000, and drop from R12 what R12 does not define.
A position is a complex number, east + north·j, so that a similarity is one multiplication.
Group codes are those of Autodesk's DXF reference.
"""
