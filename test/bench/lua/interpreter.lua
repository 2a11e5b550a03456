-- Dispatch on tags: an interpreter of a small functional language computes a Fibonacci number.
local function look_up(env, depth) if depth == 0 then return env.value end return look_up(env.rest, depth - 1) end

local evaluate
local function number(term, env) return evaluate(term, env).n end

function evaluate(term, env)
  local tag = term.tag
  if tag == "const" then
    return { n = term.n }
  elseif tag == "var" then
    return look_up(env, term.depth)
  elseif tag == "add" then
    return { n = number(term.a, env) + number(term.b, env) }
  elseif tag == "sub" then
    return { n = number(term.a, env) - number(term.b, env) }
  elseif tag == "if less" then
    return evaluate(number(term.a, env) < number(term.b, env) and term.yes or term.no, env)
  elseif tag == "rec" then
    return { body = term.body, env = env }
  end
  local self = evaluate(term.f, env)
  return evaluate(self.body, { value = evaluate(term.argument, env), rest = { value = self, rest = self.env } })
end

local function const(n) return { tag = "const", n = n } end
local function var(depth) return { tag = "var", depth = depth } end
local function apply(f, argument) return { tag = "apply", f = f, argument = argument } end
local function recur(less) return apply(var(1), { tag = "sub", a = var(0), b = const(less) }) end

local body = { tag = "if less", a = var(0), b = const(2), yes = var(0), no = { tag = "add", a = recur(1), b = recur(2) } }
print(number(apply({ tag = "rec", body = body }, const(31)), nil))
