"""Scripts that the QGIS desktop runs, with the installed plugin beside them."""
