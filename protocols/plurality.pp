# Plurality: which of three colours has the most votes?
#
# Agents hand their votes on, so that one gets every colour that either has. In the end
# their sets of colours lie within each other, and the smallest set holds the winners.
# An agent with a single colour tells the others. If none is left, it is a tie.
#
# Verdict: correct.
protocol "Plurality"

agent r: bool, g: bool, b: bool, says: {tie, red, green, blue}
input x = {r, says: red}, y = {g, says: green}, z = {b, says: blue}
output says
computes red if x > max(y, z), green if y > max(x, z), blue if z > max(x, y), tie otherwise

let only(r, g, b) = if r and not (g or b) then red
    else if g and not (r or b) then green else if b and not (r or g) then blue else tie
let has_more(u, v) = u.r and not v.r or u.g and not v.g or u.b and not v.b

gather: u meets v if has_more(u, v) and has_more(v, u) ->
    u.r = u.r or v.r, u.g = u.g or v.g, u.b = u.b or v.b, u.says = tie,
    v.r = u.r and v.r, v.g = u.g and v.g, v.b = u.b and v.b,
    v.says = only(u.r and v.r, u.g and v.g, u.b and v.b)
tell: u sees v if only(u.r, u.g, u.b) == tie and only(v.r, v.g, v.b) != tie -> u.says = v.says
doubt: u sees v if only(u.r, u.g, u.b) == tie and v.says == tie -> u.says = tie
