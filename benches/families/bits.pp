# n epidemics at once: a state is the set of inputs that an agent has heard of, in binary.
param n = 3
let has(set, i) = set / 2^i % 2 == 1

states heard[0..2^n-1]
input x[i] = heard[2^i] for i in 0..n-1
output 1: heard[2^n-1]
predicate all(x[i] >= 1 for i in 0..n-1)

heard[own] sees heard[other] -> heard[own + 2^i]
    for i in 0..n-1, own in 0..2^n-1, other in 0..2^n-1 if has(other, i) and not has(own, i)
