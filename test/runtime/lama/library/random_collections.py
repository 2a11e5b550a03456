"""Applies random changes to a map and a set of Collection, and compares each state with Python's."""

import random
import sys

from run import run_text

PROGRAM = r"""
import Collection;
import List;
var m = emptyMap (compare), s = emptySet (compare);
for var steps = read ();, steps > 0, steps := steps - 1 do
  var action = read (), key = read (), near = listSet ({key, key + 1, key + 3}, compare);
  case action of
    0 -> m := addMap (m, key, steps); s := addSet (s, key)
  | 1 -> m := removeMap (m, key); s := removeSet (s, key)
  | 2 -> s := union (s, near)
  | 3 -> s := diff (s, near)
  esac;
  validateColl (m);
  validateColl (s);
  iter (fun ([k, v]) { printf ("%d=%d ", k, v) }, bindings (m));
  iter (fun (x) { printf ("%d ", x) }, elements (s));
  printf ("%s %d\n", findMap (m, key + 1).string, memSet (s, key + 2) != 0)
od
"""
STEPS = 1000


def trial(seed):
    """Returns the input of the program and the lines that it must print."""
    chance = random.Random(seed)
    stacks: dict[int, list[int]] = {}
    members = set()
    numbers, lines = [STEPS], []
    for step in range(STEPS, 0, -1):
        action = chance.choices(range(4), [6, 2, 1, 1] if step > 0.7 * STEPS else [1, 6, 1, 1])[0]
        key = chance.randrange(-40, 40)
        numbers += [action, key]
        if action == 0:
            stacks.setdefault(key, []).append(step)
            members.add(key)
        elif action == 1:
            stacks[key] = stacks.get(key, [])[:-1]
            members.discard(key)
        elif action == 2:
            members |= {key, key + 1, key + 3}
        else:
            members -= {key, key + 1, key + 3}
        words = [f"{k}={stack[-1]}" for k, stack in sorted(stacks.items()) if stack] + [str(x) for x in sorted(members)]
        found = f"Some ({stacks[key + 1][-1]})" if stacks.get(key + 1) else "None"
        lines.append(" ".join([*words, found, str(int(key + 2 in members))]))
    return " ".join(map(str, numbers)), lines


def main():
    first, count = map(int, sys.argv[1:])
    for seed in range(first, first + count):
        stdin, expected = trial(seed)
        printed = run_text("collections.lama", PROGRAM, stdin=stdin, stress=False).replace("> ", "").splitlines()
        for wanted, got in zip([*expected, "the end"], [*printed, "the end"]):
            if wanted != got:
                sys.exit(f"seed {seed}: expected {wanted}\nbut got {got}")
    print(count, "runs agree")


if __name__ == "__main__":
    main()
