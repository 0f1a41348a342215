# The largest value as the output, with one for each number.
#
# The first case that matches counts, so the cases run from the largest value down. Counting
# sets decide it, since agents only observe, and also the assertion about the input.
#
# Verdict: correct.
protocol "Largest value"
param n = 4

states v[0..n]
input x[i] = v[i] for i in 0..n
output i: v[i] for i in 0..n
computes i if x[i] >= 1 for i in n..1 by -1, 0 otherwise

raise: v[i] sees v[j] -> v[j]  for i in 0..n, j in i+1..n

assert nothing_invented: always all(input.x[i] == 0 implies v[i] == 0 for i in 0..n)
