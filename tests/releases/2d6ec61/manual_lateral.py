from sidesway.core import lateral, load

result = lateral(load("restrained-beam.sway"))
print(result.factors, result.critical_moments, result.kinds)  # in the order of the frame's members
print(result.not_checked)  # {member id: reason}
