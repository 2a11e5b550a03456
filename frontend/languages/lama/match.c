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

enum { BUDGET_PER_PATTERN_NODE = 40, BUDGET_BASE = 2000 };

// A part of the matched value, and what is known of it in the branch being built.
typedef struct Subject {
  Binder *binder;
  IrKinds kinds;
} Subject;

// Rows share the tails of these lists.
typedef struct Test Test;
struct Test {
  Subject *subject;
  const LamaPattern *pattern;
  const Test *next;
};

typedef struct Row {
  const Test *tests;
  const Test *bindings; // their patterns are LAMA_PATTERN_NAMED
  CoreLabel *label;
} Row;

typedef VECTOR(Row) Rows;

// The rows that remain once a subject is known to have a key: an integer, a length or a shape.
typedef struct Group {
  int64_t key;
  const LamaPattern *example;
  Subject *parts;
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

static Row add_test(Matcher *matcher, Row row, Subject *subject, const LamaPattern *pattern) {
  matcher->budget--;
  for (; pattern->kind == LAMA_PATTERN_NAMED; pattern = pattern->parts.items[0])
    row.bindings = arena_new(matcher->arena, Test, subject, pattern, row.bindings);
  if (pattern->kind != LAMA_PATTERN_ANY)
    row.tests = arena_new(matcher->arena, Test, subject, pattern, row.tests);
  return row;
}

// The pattern that the row has for the subject, or null.
static const LamaPattern *pattern_for(Matcher *matcher, Row row, const Subject *subject) {
  for (const Test *test = row.tests; test; test = test->next, matcher->budget--)
    if (test->subject == subject)
      return test->pattern;
  return NULL;
}

static const Test *without(Matcher *matcher, const Test *tests, const Subject *subject) {
  if (tests->subject == subject)
    return tests->next;
  return arena_new(matcher->arena, Test, tests->subject, tests->pattern, without(matcher, tests->next, subject));
}

// Adds the row to those for a subject of the given kinds, unless it cannot match then.
static void keep_if_possible(Matcher *matcher, Rows *rows, Row row, const Subject *subject, IrKinds kinds) {
  const LamaPattern *pattern = pattern_for(matcher, row, subject);
  matcher->budget--;
  if (pattern && !(pattern->kinds & kinds))
    return;
  if (pattern && pattern->kind == LAMA_PATTERN_KIND && !(kinds & ~pattern->kinds))
    row.tests = without(matcher, row.tests, subject);
  vector_push(matcher->arena, *rows, row);
}

// Asking for a kind.

static Core *value_of(Matcher *matcher, const Subject *subject) {
  return core_variable(matcher->builder, subject->binder);
}

static Core *test_kinds(Matcher *matcher, const Subject *subject, IrKinds kinds) {
  CoreBuilder *builder = matcher->builder;
  for (const IrPrimitive *test = ir_primitives; test->name; test++)
    if ((test->flags & TESTS_KIND) && test->kinds == kinds)
      return core_primitive(builder, 0, test, CORES(value_of(matcher, subject)));
  if (kinds == lama_primitives[LAMA_PRIMITIVE_IS_SEXP].kinds)
    return lama_primitive(builder, 0, LAMA_PRIMITIVE_IS_SEXP, CORES(value_of(matcher, subject)));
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

static int64_t key_of(Matcher *matcher, const LamaPattern *pattern) {
  switch (pattern->kind) {
  case LAMA_PATTERN_INTEGER: return (int64_t)rho_integer(pattern->integer);
  case LAMA_PATTERN_STRING: return ir_string(matcher->builder->module, pattern->string)->data->id;
  case LAMA_PATTERN_SEXP:
    return lama_constructor_shape(matcher->constructors, matcher->builder, pattern->name, pattern->parts.count);
  default: return pattern->parts.count;
  }
}

static Group *new_group(Matcher *matcher, int64_t key, const LamaPattern *example) {
  Group *group = arena_new(matcher->arena, Group, key, example,
                           .parts = arena_array(matcher->arena, Subject, example->parts.count));
  for_each (part, example->parts) {
    Name name = part->kind == LAMA_PATTERN_NAMED ? part->name : NULL;
    group->parts[part_index] = (Subject){core_temporary(matcher->builder, name, IR_VALUE), KIND_ANY};
  }
  return group;
}

static void add_to_group(Matcher *matcher, Group *group, Row row, const Subject *subject, const LamaPattern *pattern) {
  row.tests = without(matcher, row.tests, subject);
  for (uint32_t i = pattern->parts.count; i-- > 0;)
    row = add_test(matcher, row, &group->parts[i], pattern->parts.items[i]);
  vector_push(matcher->arena, group->rows, row);
}

// Sorts the rows by the key that they want of the subject. `others` gets those that
// want none, and so does each group. Gives up, with no groups, if the budget runs out.
static Groups group_rows(Matcher *matcher, Rows rows, const Test *first, Rows *others) {
  Groups groups = {0};
  Map by_key = {0};
  for_each (row, rows) {
    if (matcher->budget < 0 && rows.count > 1)
      return (Groups){0};
    const LamaPattern *pattern = pattern_for(matcher, row, first->subject);
    if (!pattern || pattern->kind != first->pattern->kind) {
      vector_push(matcher->arena, *others, row);
      for_each (group, groups)
        keep_if_possible(matcher, &group->rows, row, first->subject, first->pattern->kinds);
      continue;
    }
    int64_t key = key_of(matcher, pattern);
    Group *group = map_get(&by_key, (uint64_t)key);
    if (!group) {
      group = new_group(matcher, key, pattern);
      map_put(matcher->arena, &by_key, (uint64_t)key, group);
      vector_push(matcher->arena, groups, group);
      for_each (earlier, *others)
        keep_if_possible(matcher, &group->rows, earlier, first->subject, pattern->kinds);
    }
    add_to_group(matcher, group, row, first->subject, pattern);
  }
  return groups;
}

static Core *decide_group(Matcher *matcher, const Group *group, const Subject *subject, CoreLabel *failure) {
  CoreBuilder *builder = matcher->builder;
  Cores steps = {0};
  for (uint32_t i = 0; i < group->example->parts.count; i++) {
    Core *whole = value_of(matcher, subject);
    Core *part = group->example->kind == LAMA_PATTERN_CONS
                     ? core_shared(builder, 0, i == 0 ? PRIMITIVE_PAIR_HEAD : PRIMITIVE_PAIR_TAIL, CORES(whole))
                     : core_field(builder, whole, i, IR_VALUE);
    vector_push(matcher->arena, steps, core_define(builder, group->parts[i].binder, part));
  }
  vector_push(matcher->arena, steps, decide(matcher, group->rows, failure));
  return core_sequence(builder, steps);
}

static Core *choose_string(Matcher *matcher, const Subject *subject, Groups groups, CoreCases cases, Core *otherwise) {
  CoreBuilder *builder = matcher->builder;
  Cores steps = {0};
  for_each (group, groups) {
    Core *same = core_shared(builder, 0, PRIMITIVE_STRING_EQUAL,
                             CORES(value_of(matcher, subject), core_string(builder, group->example->string)));
    vector_push(matcher->arena, steps,
                core_if(builder, IR_VOID, same, cases.items[group_index].body, core_nothing(builder)));
  }
  vector_push(matcher->arena, steps, otherwise);
  return core_sequence(builder, steps);
}

// Returns null if the budget runs out.
static Core *split_by_key(Matcher *matcher, Rows rows, const Test *first, CoreLabel *failure) {
  Rows others = {0};
  Groups groups = group_rows(matcher, rows, first, &others);
  if (groups.count == 0)
    return NULL;
  CoreCases cases = {0};
  for_each (group, groups)
    vector_push(matcher->arena, cases, {group->key, decide_group(matcher, group, first->subject, failure)});
  LamaPatternKind kind = first->pattern->kind;
  if (kind == LAMA_PATTERN_CONS)
    return cases.items[0].body;
  Core *otherwise = decide(matcher, others, failure);
  if (kind == LAMA_PATTERN_STRING)
    return choose_string(matcher, first->subject, groups, cases, otherwise);
  Core *key = value_of(matcher, first->subject);
  if (kind != LAMA_PATTERN_INTEGER)
    key = core_shared(matcher->builder, 0, kind == LAMA_PATTERN_SEXP ? PRIMITIVE_SHAPE_OF : PRIMITIVE_LENGTH_OF,
                      CORES(key));
  return core_switch(matcher->builder, IR_VOID, key, cases, otherwise);
}

// The tree.

static Core *succeed(Matcher *matcher, Row row) {
  Cores steps = {0};
  for (const Test *binding = row.bindings; binding; binding = binding->next, matcher->budget--)
    vector_push(matcher->arena, steps,
                core_assign(matcher->builder, 0, binding->pattern->binder, value_of(matcher, binding->subject)));
  return core_goto(matcher->builder, row.label, core_sequence(matcher->builder, steps));
}

static Core *try_in_turn(Matcher *matcher, Rows rows, CoreLabel *failure) {
  Cores steps = {0};
  for_each (row, rows) {
    CoreLabel *next = core_new_label(matcher->builder, "next", IR_VOID);
    vector_push(matcher->arena, steps, core_label(matcher->builder, next, decide(matcher, (Rows){&row, 1, 1}, next)));
  }
  return core_goto(matcher->builder, failure, core_sequence(matcher->builder, steps));
}

static Core *decide(Matcher *matcher, Rows rows, CoreLabel *failure) {
  if (rows.count == 0)
    return core_goto(matcher->builder, failure, NULL);
  const Test *first = rows.items[0].tests;
  if (!first)
    return succeed(matcher, rows.items[0]);
  if (matcher->budget < 0 && rows.count > 1)
    return try_in_turn(matcher, rows, failure);
  // An integer is its own key, whatever kind the subject is.
  const LamaPattern *pattern = first->pattern;
  bool kind_unknown = pattern->kind != LAMA_PATTERN_INTEGER && (first->subject->kinds & ~pattern->kinds);
  if (kind_unknown || pattern->kind == LAMA_PATTERN_KIND)
    return split_by_kind(matcher, rows, first->subject, pattern->kinds, failure);
  Core *decision = split_by_key(matcher, rows, first, failure);
  return decision ? decision : try_in_turn(matcher, rows, failure);
}

static int64_t size_of(const LamaPattern *pattern) {
  int64_t size = 1;
  for_each (part, pattern->parts)
    size += size_of(part);
  return size;
}

Core *lama_match(CoreBuilder *builder, LamaConstructors *constructors, Binder *subject, LamaTargets targets,
                 CoreLabel *failure) {
  Matcher matcher = {builder, builder->arena, constructors, BUDGET_BASE};
  Subject whole = {subject, KIND_ANY};
  Rows rows = {0};
  for_each (target, targets) {
    matcher.budget += BUDGET_PER_PATTERN_NODE * size_of(target.pattern);
    vector_push(builder->arena, rows, add_test(&matcher, (Row){.label = target.label}, &whole, target.pattern));
  }
  return decide(&matcher, rows, failure);
}
