# Agents go round five states. The smallest run that fills two of them has about 2n agents.
param n = 10

states at[0..4]
input x = at[0]
leaders at[1..4]
assert reachable at[2] >= n and at[4] >= n

at[i] sees at[(i+1) % 5] -> at[(i+1) % 5]   for i in 0..4
