# A flock of n birds counted in about log n states.
#
# A bird in p[i] stands for 2^i sick ones, and two equal powers merge. The birds in
# d[i] have collected the binary digits of n from the top down to digit i. Every such
# step can be undone, so a flock that falls short of n never falls silent. It works for
# any n from 2 on.
#
# Verdict: correct.
protocol "Flock of birds, in binary"
param n = 13
param k = max(i for i in 0..29 if 2^i <= n)

states zero, p[0..k], d[0..k+1], alarm
input healthy = zero, sick = p[0]
output 1: alarm
predicate sick >= n

merge:   p[i], p[i] <-> p[i+1], zero    for i in 0..k-1
begin:   zero <-> d[k+1]
skip:    d[i+1] <-> d[i]                for i in 0..k if n / 2^i % 2 == 0
collect: d[i+1], p[i] <-> d[i], zero    for i in 0..k if n / 2^i % 2 == 1
found:   d[0] -> alarm
spread:  s sees alarm -> alarm          for s in states if s != alarm
