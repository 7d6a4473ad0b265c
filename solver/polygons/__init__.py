"""The polygons, constructed as a student would: a second solution, apart from the analytic one."""
