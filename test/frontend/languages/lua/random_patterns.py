"""Random Lua patterns, some malformed, on random subjects. lua5.4 says what each must give."""

from lua_oracle import compare_random

DRIVER = """
local function all(subject, pattern, start)
  local found = {}
  for a, b in subject:gmatch(pattern, start) do found[#found + 1] = a .. "/" .. (b or "") end
  return table.concat(found, "|")
end
for subject, pattern, start, replacement in cases:gmatch("(.-)\\t(.-)\\t(.-)\\t(.-)\\n") do
  print(subject, pattern, start, replacement)
  print(pcall(string.find, subject, pattern, start))
  print(pcall(string.match, subject, pattern))
  print(pcall(string.gsub, subject, pattern, replacement))
  print(pcall(all, subject, pattern, start))
end
"""
SINGLES = "a a b b . . 1 %a %d %s %w %p %l %u %x %c %g %A %S %W %. %( %] [ab] [^a] [a-c1] [%d_] []a] [^%s] [a-]".split()


def item(rng, depth):
    choice = rng.random()
    if choice < 0.2 and depth > 0:
        return f"({sequence(rng, depth - 1)})"
    if choice < 0.3:
        return rng.choice(["()", "%b()", "%baa", "%f[%w]", "%f[^a]", "%1", "%2"])
    if choice < 0.32:
        return rng.choice("()[]%^$*-")
    return rng.choice(SINGLES) + rng.choice(["", "", "*", "+", "-", "?"])


def sequence(rng, depth):
    return "".join(item(rng, depth) for _ in range(rng.randint(0, 3)))


def case(rng):
    subject = "".join(rng.choices("aaabbc1A _.()]", k=rng.randint(0, 12)))
    pattern = "^" * (rng.random() < 0.15) + sequence(rng, 2) + "$" * (rng.random() < 0.15)
    return f"{subject}\t{pattern}\t{rng.randint(-4, 6)}\t{rng.choice(['', 'x', '<%0>', '%1%1', '%2', '%%'])}\n"


def generate(rng):
    return "local cases = [==[\n" + "".join(case(rng) for _ in range(1500)) + "]==]" + DRIVER


compare_random(generate)
