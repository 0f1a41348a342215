# A flock of n birds counted in about 2 log n states.
#
# A bird in p[i] stands for 2^i sick ones, and two equal powers merge. A bird in d[i] has
# collected the binary digits of n from the top down to digit i. It raises the alarm when
# it has them all, or when it meets more than the rest of them could be.
#
# Verdict: correct.
protocol "Flock of birds, in binary"
param n = 13
param k = max(i for i in 0..29 if 2^i <= n)

states zero, p[0..k], d[0..k], alarm
input healthy = zero, sick = p[0]
output 1: alarm
predicate sick >= n

merge:   p[i], p[i] -> p[i+1], zero   for i in 0..k-1
begin:   p[k] -> d[k]
skip:    d[i+1] -> d[i]               for i in 0..k-1 if n / 2^i % 2 == 0
collect: d[i+1], p[i] -> d[i], zero   for i in 0..k-1 if n / 2^i % 2 == 1
exact:   d[0] -> alarm
beyond:  d[i] sees p[j] -> alarm      for i in 1..k, j in i..k-1
twice:   d[i] sees d[j] -> alarm      for i in 1..k, j in i..k
spread:  s sees alarm -> alarm        for s in states if s != alarm
