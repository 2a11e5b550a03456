#include "frontend/languages/sos/notation.h"

#include <inttypes.h>

// A phrase needs parentheses where a higher rank than its own is asked for. Those that
// reach as far right as they can, such as `let` and `;`, have the lowest.
enum { RANK_ANY = -2, RANK_SIMULTANEOUS, RANK_ITEM };

static void show(SosRun *run, const SosNode *node, int least);

static void put(SosRun *run, const char *text) { fputs(text, run->options->out); }

static void show_list(SosRun *run, const SosNode *parent, uint32_t first, const char *separator, int least) {
  for (uint32_t i = first; i < parent->children.count; i++) {
    put(run, i > first ? separator : "");
    show(run, parent->children.items[i], least);
  }
}

static void show_annotation(SosRun *run, const SosNode *node) {
  if (node->declared)
    fprintf(run->options->out, " : %s", sos_spell_type(run->arena, node->declared));
}

// Values.

static void show_entries(SosRun *run, const SosValue *environment) {
  const char *separator = "";
  put(run, "{");
  for_each (entry, environment->entries) {
    const SosValue *value = entry.value;
    while (value && value->kind == SOS_IS_PENDING)
      value = value->known;
    if (!value)
      continue;
    fprintf(run->options->out, "%s%s = ", separator, entry.name);
    sos_show_value(run, value);
    separator = ", ";
  }
  put(run, "}");
}

static void show_environment(SosRun *run, const SosValue *environment) {
  bool plain = true;
  for_each (entry, environment->entries)
    plain &= entry.value->kind <= SOS_IS_LOCATION;
  if (plain) {
    show_entries(run, environment);
    return;
  }
  uint32_t *number = map_get(&run->numbers, key_of_pointer(environment));
  if (!number) {
    vector_push(run->arena, run->named, environment);
    number = arena_new(run->arena, uint32_t, run->named.count);
    map_put(run->arena, &run->numbers, key_of_pointer(environment), number);
  }
  fprintf(run->options->out, "ρ%u", *number);
}

static void show_closure(SosRun *run, const SosValue *closure) {
  const SosNode *code = closure->code;
  bool is_expression = code->kind != SOS_PROCEDURE && code->kind != SOS_CLASS;
  put(run, code->kind == SOS_THUNK ? "(" : "(λ");
  if (code->kind != SOS_THUNK) {
    show(run, code->children.items[0], RANK_ANY);
    put(run, ". ");
  }
  if (closure->captured->entries.count > 0) {
    put(run, is_expression ? "let " : "");
    show_environment(run, closure->captured);
    put(run, code->kind == SOS_PROCEDURE ? "; " : " in ");
  }
  show(run, vector_last(code->children), RANK_ANY);
  put(run, ")");
}

void sos_show_value(SosRun *run, const SosValue *value) {
  switch (value->kind) {
  case SOS_IS_NUMBER: fprintf(run->options->out, "%" PRId64, value->number); break;
  case SOS_IS_TRUTH: put(run, value->number ? "tt" : "ff"); break;
  case SOS_IS_LOCATION:
    fprintf(run->options->out, "%s%s", value->location->is_free_variable ? "loc " : "", value->location->name);
    break;
  case SOS_IS_CLOSURE: show_closure(run, value); break;
  default: show_environment(run, value); break;
  }
}

void sos_show_store(SosRun *run) {
  const char *separator = "";
  put(run, "{");
  for_each (location, run->store)
    if (location->contents) {
      fprintf(run->options->out, "%s%s = ", separator, location->name);
      sos_show_value(run, location->contents);
      separator = ", ";
    }
  put(run, "}");
}

void sos_show_legend(SosRun *run) {
  for_each (environment, run->named) {
    fprintf(run->options->out, "%s ρ%u = ", environment_index ? "     " : "where", environment_index + 1);
    show_entries(run, environment);
    put(run, "\n");
  }
}

// Phrases.

static int rank_of(const SosNode *node) {
  switch (node->kind) {
  case SOS_BINARY:
    return node->op == SOS_OR     ? SOS_RANK_OR
           : node->op == SOS_AND  ? SOS_RANK_AND
           : node->op < SOS_SUM   ? SOS_RANK_COMPARISON
           : node->op < SOS_TIMES ? SOS_RANK_SUM
                                  : SOS_RANK_PRODUCT;
  case SOS_NOT: return SOS_RANK_NOT;
  case SOS_PLACE:
  case SOS_THUNK: return rank_of(node->children.items[0]);
  case SOS_COMPOSITION:
  case SOS_BLOCK:
  case SOS_SEQUENTIAL: return RANK_ANY;
  case SOS_SIMULTANEOUS:
  case SOS_REC:
  case SOS_PRIVATE: return RANK_SIMULTANEOUS;
  case SOS_NUMBER ... SOS_CALL:
  case SOS_NIL:
  case SOS_VALUE: return SOS_RANK_ATOM;
  default: return RANK_ITEM;
  }
}

// How each kind of phrase is written. A digit is that child, in a place that takes any
// phrase; `<` before it asks for an item, `=` for a declaration and `!` for an atom.
// `*` is the children from the second on, `n` the name and `t` the annotation.
static const char *const templates[] = {
    [SOS_NUMBER] = "%n",
    [SOS_TRUTH] = "%n",
    [SOS_NAME] = "%n",
    [SOS_SELECT] = "%!0.%n",
    [SOS_CALL] = "%!0(%*)",
    [SOS_NOT] = "~%!0",
    [SOS_CONDITIONAL] = "if %0 then %1 else %2",
    [SOS_LET] = "let %0 in %1",
    [SOS_LAMBDA] = "λ%0. %1",
    [SOS_RESULT] = "begin %0 result %1 end",
    [SOS_PLACE] = "%0",
    [SOS_THUNK] = "%0",
    [SOS_NIL] = "nil",
    [SOS_ASSIGN] = "%0 := %1",
    [SOS_READ] = "read(%0)",
    [SOS_WRITE] = "write(%0)",
    [SOS_DISPOSE] = "dispose(%0)",
    [SOS_IF] = "if %0 then %<1 else %<2",
    [SOS_WHILE] = "while %0 do %<1",
    [SOS_COMPOSITION] = "%<0; %1",
    [SOS_BLOCK] = "%=0; %1",
    [SOS_EMPTY] = "nil",
    [SOS_SIMPLE] = "%0 = %*",
    [SOS_FUNCTION] = "function %n(%0)%t = %1",
    [SOS_PROCEDURE] = "procedure %n(%0) %<1",
    [SOS_CLASS] = "class %n(%0)%t = %<1",
    [SOS_MODULE] = "module %n%t = %<0",
    [SOS_OPEN] = "%0",
    [SOS_REC] = "rec %=0",
    [SOS_PRIVATE] = "private %0 within %=1",
    [SOS_INITIAL] = "%<0 initial %1 end",
};

static void show_template(SosRun *run, const SosNode *node, const char *text) {
  for (; *text; text++) {
    if (*text != '%') {
      fputc(*text, run->options->out);
    } else if (*++text == 'n') {
      put(run, node->name);
    } else if (*text == 't') {
      show_annotation(run, node);
    } else if (*text == '*') {
      show_list(run, node, 1, ", ", RANK_ANY);
    } else {
      int least = *text == '<' ? RANK_ITEM : *text == '=' ? RANK_SIMULTANEOUS : *text == '!' ? SOS_RANK_ATOM : RANK_ANY;
      text += least != RANK_ANY;
      show(run, node->children.items[*text - '0'], least);
    }
  }
}

static void show_bare(SosRun *run, const SosNode *node) {
  static const char *const mechanisms[] = {"%n%t", "var %n%t", "loc %n%t", "name %n%t"};
  switch (node->kind) {
  case SOS_VALUE: sos_show_value(run, node->value); break;
  case SOS_FORMAL: show_template(run, node, mechanisms[node->mechanism]); break;
  case SOS_FORMALS: show_list(run, node, 0, ", ", RANK_ANY); break;
  case SOS_SEQUENTIAL: show_list(run, node, 0, "; ", RANK_SIMULTANEOUS); break;
  case SOS_SIMULTANEOUS: show_list(run, node, 0, " and ", RANK_ITEM); break;
  case SOS_ALIAS:
    put(run, node->children.items[0]->children.items[0]->name);
    show_template(run, node, " == %1");
    break;
  case SOS_BINARY:
    // As in the notes, an operand of the same rank has parentheses on either side.
    show(run, node->children.items[0], rank_of(node) + 1);
    show_template(run, node, " %n ");
    show(run, node->children.items[1], rank_of(node) + 1);
    break;
  default: show_template(run, node, templates[node->kind]);
  }
}

static void show(SosRun *run, const SosNode *node, int least) {
  put(run, rank_of(node) < least ? "(" : "");
  show_bare(run, node);
  put(run, rank_of(node) < least ? ")" : "");
}

void sos_show_phrase(SosRun *run, const SosNode *node, bool enclosed) {
  show(run, node, enclosed ? SOS_RANK_ATOM : RANK_ANY);
}
