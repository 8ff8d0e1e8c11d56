"""From a frame to matrices: degrees of DOF, loads, constraints, subdivision and assembly."""
