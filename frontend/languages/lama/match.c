// Compiling pattern matching to a decision tree, with the first-row heuristic. In
//
//   case xs of {} -> a | [x] : _ -> b | _ -> c esac
//
// the tree asks whether xs is 0, then whether it is a list cell, then whether its head is an
// array, then for that array's length. It asks nothing twice.
//
// Each pattern starts as a row with one test. The first test of the first row decides
// which question is asked next, and every row is then rewritten for each answer: a test
// that the answer settles goes, or takes its row with it, and a constructor that is
// found hands its parts to new tests.
//
// A row that does not care about the answer is copied into every branch, so the tree can
// grow exponentially. The work therefore has a budget. Once that is spent, rows are
// tried in turn, which may repeat a test but copies nothing.
#include "frontend/languages/lama/match.h"

#include "frontend/languages/lama/builtins.h"

#include <assert.h>

enum { BUDGET_PER_PATTERN_NODE = 40, BUDGET_BASE = 2000 };

// A part of the matched value, and what is known of it in the branch being built.
typedef struct Subject {
  Binder *binder;
  IrKinds kinds;
} Subject;

// A pattern that a subject must match. Rows share the tails of these lists.
typedef struct Test Test;
struct Test {
  Subject *subject;
  const LamaPattern *pattern;
  const Test *next;
};

// What is left to do before a branch of the `case` can be taken.
typedef struct Row {
  const Test *tests;
  const Test *bindings; // their patterns are LAMA_PATTERN_NAMED
  CoreLabel *label;
} Row;

typedef VECTOR(Row) Rows;

// The rows that remain once a subject is known to have a key: an integer, a length or a shape.
typedef struct Group {
  int64_t key;
  const LamaPattern *example; // one of the patterns with that key
  Subject *parts;             // one for each part of the example
  Rows rows;
} Group;

typedef VECTOR(Group *) Groups;

typedef struct Matcher {
  CoreBuilder *builder;
  Arena *arena;
  LamaConstructors *constructors;
  int64_t budget;
} Matcher;

static Core *decide(Matcher *matcher, Rows rows, CoreLabel *failure);

// Rows.

static const Test *new_test(Matcher *matcher, Subject *subject, const LamaPattern *pattern, const Test *next) {
  return arena_new(matcher->arena, Test, .subject = subject, .pattern = pattern, .next = next);
}

// The names in front of the pattern become bindings, and `_` needs no test.
static Row add_test(Matcher *matcher, Row row, Subject *subject, const LamaPattern *pattern) {
  matcher->budget--;
  while (pattern->kind == LAMA_PATTERN_NAMED) {
    row.bindings = new_test(matcher, subject, pattern, row.bindings);
    pattern = pattern->named.inner;
  }
  if (pattern->kind != LAMA_PATTERN_ANY)
    row.tests = new_test(matcher, subject, pattern, row.tests);
  return row;
}

// The pattern that the row has for the subject, or null.
static const LamaPattern *pattern_for(Matcher *matcher, Row row, const Subject *subject) {
  for (const Test *test = row.tests; test; test = test->next) {
    if (test->subject == subject)
      return test->pattern;
    matcher->budget--;
  }
  return NULL;
}

// The tests without the one of the subject, which must be among them.
static const Test *without(Matcher *matcher, const Test *tests, const Subject *subject) {
  assert(tests);
  if (tests->subject == subject)
    return tests->next;
  return new_test(matcher, tests->subject, tests->pattern, without(matcher, tests->next, subject));
}

// A single row is never copied, so it may go on without a budget.
static bool is_over_budget(const Matcher *matcher, Rows rows) { return matcher->budget < 0 && rows.count > 1; }

static bool accepts_some(const LamaPattern *pattern, IrKinds kinds) { return (kinds & pattern->kinds) != 0; }

static bool accepts_all(const LamaPattern *pattern, IrKinds kinds) { return (kinds & ~pattern->kinds) == 0; }

// Adds the row to those for a subject of the given kinds, unless it cannot match then.
static void keep_if_possible(Matcher *matcher, Rows *rows, Row row, const Subject *subject, IrKinds kinds) {
  const LamaPattern *pattern = pattern_for(matcher, row, subject);
  matcher->budget--;
  if (pattern && !accepts_some(pattern, kinds))
    return;
  if (pattern && pattern->kind == LAMA_PATTERN_KIND && accepts_all(pattern, kinds))
    row.tests = without(matcher, row.tests, subject);
  vector_push(matcher->arena, *rows, row);
}

// Asking for a kind.

static Core *value_of(Matcher *matcher, const Subject *subject) {
  return core_variable(matcher->builder, subject->binder);
}

// Returns a bool that says whether the subject has one of the kinds.
static Core *test_kinds(Matcher *matcher, const Subject *subject, IrKinds kinds) {
  CoreBuilder *builder = matcher->builder;
  for (const IrPrimitive *test = ir_primitives; test->name; test++)
    if ((test->flags & TESTS_KIND) && test->kinds == kinds)
      return core_primitive(builder, 0, test, CORES(value_of(matcher, subject)));
  if (kinds == lama_primitives[LAMA_PRIMITIVE_IS_SEXP].kinds)
    return lama_primitive(builder, 0, LAMA_PRIMITIVE_IS_SEXP, CORES(value_of(matcher, subject)));
  // Only `#box` has no primitive. It is the opposite of `#val`.
  assert(kinds == (KIND_ANY & ~KIND_INTEGER));
  return core_not(builder, test_kinds(matcher, subject, KIND_ANY & ~kinds));
}

static Core *decide_knowing(Matcher *matcher, Rows rows, Subject *subject, IrKinds kinds, CoreLabel *failure) {
  IrKinds before = subject->kinds;
  subject->kinds &= kinds;
  Rows kept = {0};
  for_each (row, rows)
    keep_if_possible(matcher, &kept, row, subject, subject->kinds);
  Core *decision = decide(matcher, kept, failure);
  subject->kinds = before;
  return decision;
}

static Core *split_by_kind(Matcher *matcher, Rows rows, Subject *subject, IrKinds kinds, CoreLabel *failure) {
  Core *yes = decide_knowing(matcher, rows, subject, kinds, failure);
  Core *no = decide_knowing(matcher, rows, subject, ~kinds, failure);
  return core_if(matcher->builder, IR_VOID, test_kinds(matcher, subject, kinds), yes, no);
}

// Asking for a key.

// The key is what tells two patterns of one kind apart, but for their parts.
static int64_t key_of(Matcher *matcher, const LamaPattern *pattern) {
  switch (pattern->kind) {
  case LAMA_PATTERN_INTEGER: return (int64_t)rho_integer(pattern->integer);
  case LAMA_PATTERN_STRING: return ir_string(matcher->builder->module, pattern->string)->data->id;
  case LAMA_PATTERN_SEXP:
    return lama_constructor_shape(matcher->constructors, matcher->builder, pattern->constructor, pattern->parts.count);
  default:
    assert(pattern->kind == LAMA_PATTERN_ARRAY || pattern->kind == LAMA_PATTERN_CONS);
    return pattern->parts.count;
  }
}

// Starts a group with those of the earlier rows that want no key of the subject.
static Group *new_group(Matcher *matcher, int64_t key, const LamaPattern *example, const Subject *subject,
                        Rows earlier) {
  Subject *parts = arena_array(matcher->arena, Subject, example->parts.count);
  for_each (part, example->parts) {
    // The name only makes the IR easier to read.
    Name name = part->kind == LAMA_PATTERN_NAMED ? part->named.name : NULL;
    parts[part_index] = (Subject){.binder = core_temporary(matcher->builder, name, IR_VALUE), .kinds = KIND_ANY};
  }
  Group *group = arena_new(matcher->arena, Group, .key = key, .example = example, .parts = parts);
  for_each (row, earlier)
    keep_if_possible(matcher, &group->rows, row, subject, example->kinds);
  return group;
}

// The row's test of the subject gives way to tests of its parts.
static void add_to_group(Matcher *matcher, Group *group, Row row, const Subject *subject, const LamaPattern *pattern) {
  assert(pattern->parts.count == group->example->parts.count);
  row.tests = without(matcher, row.tests, subject);
  // A new test goes in front, so the last part is added first.
  for (uint32_t remaining = pattern->parts.count; remaining > 0; remaining--) {
    uint32_t index = remaining - 1;
    row = add_test(matcher, row, &group->parts[index], pattern->parts.items[index]);
  }
  vector_push(matcher->arena, group->rows, row);
}

// Sorts the rows by the key that they want of the subject. `others` gets those that
// want none, and so does each group. Gives up, with no groups, if the budget runs out.
static Groups group_rows(Matcher *matcher, Rows rows, const Test *first, Rows *others) {
  const Subject *subject = first->subject;
  Groups groups = {0};
  Map by_key = {0};
  for_each (row, rows) {
    if (is_over_budget(matcher, rows))
      return (Groups){0};
    const LamaPattern *pattern = pattern_for(matcher, row, subject);
    if (!pattern || pattern->kind != first->pattern->kind) {
      vector_push(matcher->arena, *others, row);
      for_each (group, groups)
        keep_if_possible(matcher, &group->rows, row, subject, first->pattern->kinds);
      continue;
    }
    int64_t key = key_of(matcher, pattern);
    Group *group = map_get(&by_key, (uint64_t)key);
    if (!group) {
      group = new_group(matcher, key, pattern, subject, *others);
      map_put(matcher->arena, &by_key, (uint64_t)key, group);
      vector_push(matcher->arena, groups, group);
    }
    add_to_group(matcher, group, row, subject, pattern);
  }
  return groups;
}

// Reads a part of a subject that is known to have the key of `example`.
static Core *part_of(Matcher *matcher, const Subject *subject, const LamaPattern *example, uint32_t index) {
  assert(index < example->parts.count);
  Core *whole = value_of(matcher, subject);
  if (example->kind != LAMA_PATTERN_CONS)
    return core_field(matcher->builder, whole, index, IR_VALUE);
  if (index == LAMA_CONS_HEAD)
    return core_shared(matcher->builder, 0, PRIMITIVE_PAIR_HEAD, CORES(whole));
  return core_shared(matcher->builder, 0, PRIMITIVE_PAIR_TAIL, CORES(whole));
}

static Core *decide_group(Matcher *matcher, const Group *group, const Subject *subject, CoreLabel *failure) {
  CoreBuilder *builder = matcher->builder;
  Cores steps = {0};
  for (uint32_t i = 0; i < group->example->parts.count; i++) {
    Core *part = part_of(matcher, subject, group->example, i);
    vector_push(matcher->arena, steps, core_define(builder, group->parts[i].binder, part));
  }
  vector_push(matcher->arena, steps, decide(matcher, group->rows, failure));
  return core_sequence(builder, steps);
}

// No switch can tell strings apart, so they are compared in turn. Every case ends in a goto.
static Core *choose_string(Matcher *matcher, const Subject *subject, Groups groups, CoreCases cases, Core *otherwise) {
  assert(groups.count == cases.count);
  CoreBuilder *builder = matcher->builder;
  Cores steps = {0};
  for_each (group, groups) {
    Core *wanted = core_string(builder, group->example->string);
    Core *same = core_shared(builder, 0, PRIMITIVE_STRING_EQUAL, CORES(value_of(matcher, subject), wanted));
    Core *body = cases.items[group_index].body;
    vector_push(matcher->arena, steps, core_if(builder, IR_VOID, same, body, core_nothing(builder)));
  }
  vector_push(matcher->arena, steps, otherwise);
  return core_sequence(builder, steps);
}

// What `key_of` is for a pattern, computed of the subject at run time.
static Core *key_of_subject(Matcher *matcher, const Subject *subject, LamaPatternKind kind) {
  Core *value = value_of(matcher, subject);
  if (kind == LAMA_PATTERN_SEXP)
    return core_shared(matcher->builder, 0, PRIMITIVE_SHAPE_OF, CORES(value));
  if (kind == LAMA_PATTERN_ARRAY)
    return core_shared(matcher->builder, 0, PRIMITIVE_LENGTH_OF, CORES(value));
  assert(kind == LAMA_PATTERN_INTEGER);
  return value;
}

// Returns null if the budget runs out.
static Core *split_by_key(Matcher *matcher, Rows rows, const Test *first, CoreLabel *failure) {
  Rows others = {0};
  Groups groups = group_rows(matcher, rows, first, &others);
  if (groups.count == 0)
    return NULL;
  CoreCases cases = {0};
  for_each (group, groups) {
    Core *body = decide_group(matcher, group, first->subject, failure);
    vector_push(matcher->arena, cases, (CoreCase){.key = group->key, .body = body});
  }
  LamaPatternKind kind = first->pattern->kind;
  if (kind == LAMA_PATTERN_CONS) {
    assert(cases.count == 1); // all list cells have the same key
    return vector_last(cases).body;
  }
  Core *otherwise = decide(matcher, others, failure);
  if (kind == LAMA_PATTERN_STRING)
    return choose_string(matcher, first->subject, groups, cases, otherwise);
  return core_switch(matcher->builder, IR_VOID, key_of_subject(matcher, first->subject, kind), cases, otherwise);
}

// The tree.

// A leaf: assigns the row's variables, and goes to its branch.
static Core *succeed(Matcher *matcher, Row row) {
  assert(!row.tests);
  Cores steps = {0};
  for (const Test *binding = row.bindings; binding; binding = binding->next) {
    assert(binding->pattern->kind == LAMA_PATTERN_NAMED);
    Core *value = value_of(matcher, binding->subject);
    vector_push(matcher->arena, steps, core_assign(matcher->builder, 0, binding->pattern->named.binder, value));
    matcher->budget--;
  }
  return core_goto(matcher->builder, row.label, core_sequence(matcher->builder, steps));
}

// Backtracking: each row gets a tree of its own, which fails to the next row's.
static Core *try_in_turn(Matcher *matcher, Rows rows, CoreLabel *failure) {
  assert(rows.count > 1);
  Cores steps = {0};
  for_each (row, rows) {
    CoreLabel *next = core_new_label(matcher->builder, "next", IR_VOID);
    Core *attempt = decide(matcher, (Rows){.items = &row, .count = 1}, next);
    vector_push(matcher->arena, steps, core_label(matcher->builder, next, attempt));
  }
  return core_goto(matcher->builder, failure, core_sequence(matcher->builder, steps));
}

// Whether the subject's kind must be asked for, before any key.
static bool needs_kind(const Test *test) {
  if (test->pattern->kind == LAMA_PATTERN_KIND)
    return true;
  // An integer is its own key, whatever kind the subject is.
  if (test->pattern->kind == LAMA_PATTERN_INTEGER)
    return false;
  return !accepts_all(test->pattern, test->subject->kinds);
}

static Core *decide(Matcher *matcher, Rows rows, CoreLabel *failure) {
  if (rows.count == 0)
    return core_goto(matcher->builder, failure, NULL);
  Row first_row = *rows.items;
  const Test *first = first_row.tests;
  if (!first)
    return succeed(matcher, first_row);
  if (is_over_budget(matcher, rows))
    return try_in_turn(matcher, rows, failure);
  if (needs_kind(first))
    return split_by_kind(matcher, rows, first->subject, first->pattern->kinds, failure);
  Core *decision = split_by_key(matcher, rows, first, failure);
  if (decision)
    return decision;
  return try_in_turn(matcher, rows, failure);
}

static int64_t count_nodes(const LamaPattern *pattern) {
  int64_t count = 1;
  if (pattern->kind == LAMA_PATTERN_NAMED)
    count += count_nodes(pattern->named.inner);
  for_each (part, pattern->parts)
    count += count_nodes(part);
  return count;
}

Core *lama_match(CoreBuilder *builder, LamaConstructors *constructors, Binder *subject, LamaTargets targets,
                 CoreLabel *failure) {
  assert(subject->type == IR_VALUE);
  Matcher matcher = {.builder = builder, .arena = builder->arena, .constructors = constructors, .budget = BUDGET_BASE};
  Subject whole = {.binder = subject, .kinds = KIND_ANY};
  Rows rows = {0};
  for_each (target, targets) {
    matcher.budget += BUDGET_PER_PATTERN_NODE * count_nodes(target.pattern);
    Row row = {.label = target.label};
    vector_push(builder->arena, rows, add_test(&matcher, row, &whole, target.pattern));
  }
  return decide(&matcher, rows, failure);
}
