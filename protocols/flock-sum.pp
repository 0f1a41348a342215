# The flock again, with birds that add up what they know.
#
# One bird takes the count of both and the other starts over, so no count is lost or
# doubled. That changes both agents, and the proof is a linear one: see it with
# `iotui check --explain`. With `>` for `>=` in `alarm`, exactly n sick birds get stuck.
#
# Verdict: correct.
protocol "Flock of birds, summing"
param n = 5

states q[0..n]
input healthy = q[0], sick = q[1]
output 1: q[n]
predicate sick >= n

add:    q[i], q[j] -> q[i+j], q[0]   for i in 1..n-1, j in i..n-1 if i + j < n
alarm:  q[i], q[j] -> q[n], q[n]     for i in 1..n-1, j in i..n-1 if i + j >= n
spread: q[i] sees q[n] -> q[n]       for i in 0..n-1
