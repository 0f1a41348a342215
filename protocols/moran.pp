# A voter model with a loaded coin: mutants are fitter.
#
# A mutant that sees a resident gives way only with probability 1/r. One mutant among n
# agents then takes over with probability (1 - 1/r) / (1 - 1/r^n): try
# `iotui simulate --exact` with x=1 y=9.
#
# Verdict: ill-specified, two-outcomes with 2 agents.
protocol "Moran process"
param r = 2

states mutant, resident
input x = mutant, y = resident
output 1: mutant

spread: resident sees mutant -> mutant
yield:  mutant sees resident -> resident  with probability 1/r

assert fixation: eventually always (mutant == 0 or resident == 0)
