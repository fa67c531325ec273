"""Systems to and from WKT2, the text form of a CRS (ISO 19162:2019)."""
