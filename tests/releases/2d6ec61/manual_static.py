from sidesway.core import lateral, load, static

frame = load("eccentric-column.sway")
result = static(frame, order=2)
print(result.moment.peak.value, result.moment.at(0, 0.25))
print(lateral(frame).factors[0])
