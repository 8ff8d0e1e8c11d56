"""From a frame to matrices: degrees of freedom, loads, constraints, subdivision and assembly."""
