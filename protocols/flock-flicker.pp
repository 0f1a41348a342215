# A flock that agrees again and again, but never for good.
#
# A bird that sees another raise the alarm may leave the job to it. Every run keeps
# reaching the right consensus and keeps losing it, so the counterexample ends in a
# loop. The repair is flock.pp, which has no `relax`.
#
# Verdict: incorrect, no-consensus with 3 agents.
protocol "Flock of birds, flickering"
param n = 3

states q[0..n]
input healthy = q[0], sick = q[1]
output 1: q[n]
predicate sick >= n

climb:  q[i] sees q[i] -> q[i+1]   for i in 1..n-1
spread: q[i] sees q[n] -> q[n]     for i in 0..n-1
relax:  q[n] sees q[n] -> q[0]
