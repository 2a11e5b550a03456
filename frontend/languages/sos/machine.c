#include "frontend/languages/sos/machine.h"

#include "frontend/languages/sos/notation.h"

// What a stack holds: a value, a phrase, or the symbol of a phrase whose parts are being evaluated.
typedef struct Item {
  const SosValue *value;
  const SosNode *phrase;
  const char *symbol;
} Item;

typedef VECTOR(Item) Stack;

typedef struct Machine {
  SosRun *run;
  Stack values, control;
} Machine;

// Returns a part of the program that L does not have, or null.
static const SosNode *outside_of_l(const SosNode *node) {
  switch (node->kind) {
  case SOS_NUMBER ... SOS_NAME:
  case SOS_NOT ... SOS_BINARY:
  case SOS_PLACE:
  case SOS_NIL ... SOS_ASSIGN:
  case SOS_IF ... SOS_COMPOSITION: break;
  default: return node;
  }
  const SosNode *found = NULL;
  for (uint32_t i = 0; !found && i < node->children.count; i++)
    found = outside_of_l(node->children.items[i]);
  return found;
}

static void push_value(Machine *machine, Item item) { vector_push(machine->run->arena, machine->values, item); }

static void push_phrase(Machine *machine, const SosNode *phrase) {
  vector_push(machine->run->arena, machine->control, {.phrase = phrase});
}

// Replaces a phrase by its children from `first` to before `end`, and then its symbol.
static void take_apart(Machine *machine, const SosNode *node, uint32_t first, uint32_t end, const char *symbol) {
  if (symbol)
    vector_push(machine->run->arena, machine->control, {NULL, node, symbol});
  while (end-- > first)
    push_phrase(machine, node->children.items[end]);
}

static const char *binary_transition(const Machine *machine, const SosNode *node, char stage) {
  return arena_format(machine->run->arena, "%c%s%c", node->op < SOS_SUM ? 'B' : 'E', node->name, stage);
}

// These two take one step and return the transition's name.

static const char *start_phrase(Machine *machine, const SosNode *node) {
  SosNode **parts = node->children.items;
  switch (node->kind) {
  case SOS_NUMBER:
  case SOS_TRUTH:
    push_value(machine, (Item){.value = sos_constant(machine->run, node->kind == SOS_TRUTH, node->number)});
    return node->kind == SOS_TRUTH ? "Bt" : "En";
  case SOS_NAME: {
    const SosValue *value = sos_entry(machine->run->outermost, node->name);
    push_value(machine, (Item){.value = value->kind == SOS_IS_LOCATION ? value->location->contents : value});
    return "Ev";
  }
  case SOS_NOT: take_apart(machine, node, 0, 1, "~"); return "B~I";
  case SOS_BINARY: take_apart(machine, node, 0, 2, node->name); return binary_transition(machine, node, 'I');
  case SOS_COMPOSITION: take_apart(machine, node, 0, 2, NULL); return "C;";
  case SOS_ASSIGN:
    push_value(machine, (Item){.phrase = parts[0]->children.items[0]});
    take_apart(machine, node, 1, 2, ":=");
    return "C:=I";
  case SOS_IF:
  case SOS_WHILE:
    push_value(machine, (Item){.phrase = vector_last(node->children)});
    push_value(machine, (Item){.phrase = parts[node->children.count - 2]});
    take_apart(machine, node, 0, 1, node->kind == SOS_IF ? "if" : "while");
    return node->kind == SOS_IF ? "CifI" : "CwhileI";
  default: return "Cnil";
  }
}

static const char *finish_phrase(Machine *machine, const SosNode *node) {
  const SosValue *top = vector_pop(machine->values).value;
  if (node->kind == SOS_NOT) {
    push_value(machine, (Item){.value = sos_constant(machine->run, true, !top->number)});
    return "B~E";
  }
  Item second = vector_pop(machine->values);
  if (node->kind == SOS_BINARY) {
    push_value(machine, (Item){.value = sos_operate(machine->run, node, second.value->number, top->number)});
    return binary_transition(machine, node, 'E');
  }
  if (node->kind == SOS_ASSIGN) {
    sos_entry(machine->run->outermost, second.phrase->name)->location->contents = top;
    return "C:=E";
  }
  Item third = vector_pop(machine->values);
  if (node->kind == SOS_IF) {
    push_phrase(machine, top->number ? second.phrase : third.phrase);
    return "CifE";
  }
  if (top->number) {
    push_phrase(machine, node);
    push_phrase(machine, third.phrase);
  }
  return top->number ? "CwhileE1" : "CwhileE2";
}

// The top is on the left.
static void show_stack(SosRun *run, Stack stack) {
  fputs(stack.count ? "" : "ε", run->options->out);
  for (uint32_t i = stack.count; i-- > 0;) {
    Item item = stack.items[i];
    if (item.symbol)
      fputs(item.symbol, run->options->out);
    else if (item.phrase)
      sos_show_phrase(run, item.phrase, stack.count > 1);
    else
      sos_show_value(run, item.value);
    fputs(i ? " " : "", run->options->out);
  }
}

static void show_machine(const Machine *machine) {
  SosRun *run = machine->run;
  fputs("⟨", run->options->out);
  show_stack(run, machine->values);
  fputs(", ", run->options->out);
  if (run->store.count > 0)
    sos_show_store(run);
  else
    sos_show_value(run, run->outermost);
  fputs(", ", run->options->out);
  show_stack(run, machine->control);
  fputs("⟩", run->options->out);
}

void sos_run_machine(SosRun *run, const SosNode *program) {
  const SosNode *foreign = outside_of_l(program);
  if (foreign) {
    sos_fail(run, foreign,
             "the SMC machine runs only the language L, which does not have this; '--trace' runs all of SOS");
    return;
  }
  FILE *out = run->options->out;
  Machine machine = {.run = run};
  push_phrase(&machine, program);
  fputs("  ", out);
  show_machine(&machine);
  fputc('\n', out);
  while (machine.control.count > 0 && sos_may_step(run, program) && !ferror(out)) {
    Item next = vector_pop(machine.control);
    const char *transition = (next.symbol ? finish_phrase : start_phrase)(&machine, next.phrase);
    fputs(run->stopped ? "⇒ error" : "⇒ ", out);
    if (!run->stopped)
      show_machine(&machine);
    fprintf(out, "    by %s\n", transition);
  }
}
