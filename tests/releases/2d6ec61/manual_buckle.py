from sidesway.core import buckle, load

frame = load("portal.sway")
result = buckle(frame, modes=5, method="exact")
print(result.factors)  # an ascending NumPy array
print(result.modes[0].K[frame.member_index["left"]])
