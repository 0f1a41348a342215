# A leader election with five fields for each agent.
#
# Contenders toss coins to pick a few markers, and then count the markers they meet.
# The higher counter wins a duel, and the coins break a tie.
#
# Verdict: holds.
protocol "Tournament election"
param g = 1, U = 5

agent contender, coin, marker, playing: bool, counter: 0..U+1
input x = {contender: true}

mark: u sees v if not u.playing -> u.coin = not u.coin, u.counter += advances,
    u.marker = chosen, u.playing = chosen or not advances
    where advances = u.counter < 3*g or v.coin, chosen = u.counter + advances == 4*g
duel: u sees v if u.playing -> u.coin = not u.coin, u.counter = max(own, v.counter),
    u.contender = u.contender and not beaten
    where own = if u.contender and v.marker then min(u.counter + 1, U + 1) else u.counter,
          beaten = own < v.counter or v.contender and own == v.counter and u.coin < v.coin

assert someone: always count(contender) >= 1
assert elected: eventually always count(contender) == 1
