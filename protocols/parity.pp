# Is x odd? Beyond immediate observation.
#
# Two holders add their bits, and one of them retires. The last holder has the parity,
# and the retired agents copy it. Adding changes both agents, so the proof is a linear
# one.
#
# Verdict: correct.
protocol "Parity"

states holder[0..1], retired[0..1]
input x = holder[1], y = holder[0]
output 1: holder[1], retired[1]
predicate x % 2 == 1

add:  holder[a], holder[b] -> holder[(a+b) % 2], retired[(a+b) % 2]   for a in 0..1, b in a..1
copy: retired[1-a] sees holder[a] -> retired[a]                       for a in 0..1

assert one_holder: eventually always holder[0] + holder[1] == 1
