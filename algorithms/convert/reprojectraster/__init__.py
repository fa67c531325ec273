"""``tekdilim:reprojectraster``"""
