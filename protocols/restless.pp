# Correct, and yet it never falls silent.
#
# Agents that know the answer blink for ever. The output has to settle; the states
# do not. A tool that looked only at silent configurations would find nothing to check.
#
# Verdict: correct.
protocol "Restless epidemic"

states asleep, blink[0..1]
input x = blink[0], y = asleep
output 1: blink[0..1]
predicate x >= 1

wake: asleep sees blink[i] -> blink[i]       for i in 0..1
flip: blink[i] sees blink[i] -> blink[1-i]   for i in 0..1
copy: blink[1] sees blink[0] -> blink[0]

assert busy: always (consensus1 implies not silent)
