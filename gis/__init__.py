"""Between the core and ``qgis.core``: CRSs, datum shifts, geometry batches and layers."""
