# Lotka and Volterra's cycles, with no bound on the counts.
#
# Prey breed, predators breed by eating them, and predators die. The counts go around until
# chance wipes out one kind: try `iotui simulate` with x=600 y=400 --max-time 30.
#
# Verdict: holds.
protocol "Predators and prey"
reactions

states prey, predator
input x = prey, y = predator

breed: prey -> 2 prey                 [k = 1]
eat:   prey + predator -> 2 predator  [k = 3]
die:   predator -> 0                  [k = 1]

assert all_can_die: reachable prey + predator == 0
