"""OpenStreetMap's aeroways, as Overpass JSON or as GeoJSON."""
