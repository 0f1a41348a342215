# Exactly n: a consensus that changes twice.
#
# An agent in a[level, best] climbs a tower of n + 1 levels, and passes on the best
# level it has heard of. The answer is 1 while that is n, so with more than n agents
# everyone may say 1 for a while: a consensus need not be stable.
#
# Verdict: correct.
protocol "Exactly n"
param n = 2

states a[level, best] for level in 0..n+1, best in level..n+1
input x = a[1, 1], y = a[0, 0]
output 1: a[level, n] for level in 0..n
predicate x == n

climb: a[i, b] sees a[i, c] -> a[i+1, max(b, i+1)]   for i in 1..n, b in i..n+1, c in i..n+1
hear:  a[i, b] sees a[j, c] -> a[i, c]   for i in 0..n, b in i..n, c in b+1..n+1, j in 0..c

assert fickle: reachable (consensus1 and not stable1)
