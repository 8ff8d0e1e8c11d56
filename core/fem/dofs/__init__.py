"""Degrees of DOF (DOFs): their numbering, kinematics, constraints and mechanisms."""
