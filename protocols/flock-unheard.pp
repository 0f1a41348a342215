# A flock that falls silent without agreeing.
#
# The range of `spread` starts one too high, so healthy birds never hear the alarm.
# Trying it on sick birds alone would not show that. The repair is flock.pp.
#
# Verdict: incorrect, no-consensus with 4 agents.
protocol "Flock of birds, alarm unheard"
param n = 3

states q[0..n]
input healthy = q[0], sick = q[1]
output 1: q[n]
predicate sick >= n

climb:  q[i] sees q[i] -> q[i+1]   for i in 1..n-1
spread: q[i] sees q[n] -> q[n]     for i in 1..n-1
