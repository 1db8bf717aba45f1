"""X-Plane's apt.dat, versions 850 to 1200: the file of one airport, or that of the world."""
