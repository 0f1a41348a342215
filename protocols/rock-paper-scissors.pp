# Three species chase each other until one is left.
#
# In a large population the counts swing for a very long time: try `iotui simulate` with
# r=5000 p=3000 s=2000 and `--max-time 60`. Fairness still promises an end, but not when.
#
# Verdict: holds.
protocol "Rock, paper, scissors"

states rock, paper, scissors
input r = rock, p = paper, s = scissors

wrap:  rock sees paper -> paper
cut:   paper sees scissors -> scissors
blunt: scissors sees rock -> rock

assert one_survives: eventually always (rock + paper == 0 or paper + scissors == 0 or scissors + rock == 0)
