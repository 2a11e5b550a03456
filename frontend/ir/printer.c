#include "frontend/ir/text.h"

#include "frontend/support/scanner.h"

#include <inttypes.h>

typedef struct Printer {
  FILE *out;
  Arena *arena;
  uint32_t *numbers; // by temporary: its place in the text, from 1
  uint32_t numbered;
} Printer;

static void print_name(Printer *printer, char sigil, const char *name) {
  bool plain = *name;
  for (const char *c = name; *c; c++)
    plain &= is_letter(*c) || is_digit(*c) || is_one_of(*c, IR_NAME_CHARACTERS);
  fputc(sigil, printer->out);
  if (plain)
    fputs(name, printer->out);
  else
    text_print_quoted(printer->out, text_of(name));
}

// Names within a function need not differ, so each gets a number.
static void print_numbered(Printer *printer, char sigil, const char *name, uint32_t number) {
  print_name(printer, sigil, arena_format(printer->arena, "%s%s%u", name ? name : "", name ? "." : "", number));
}

static void print_constant(Printer *printer, IrType type, int64_t bits) {
  if (type == IR_BOOL) {
    fputs(bits ? "true" : "false", printer->out);
  } else if (type == IR_F64) {
    double number;
    memcpy(&number, &bits, sizeof number);
    fprintf(printer->out, "f64 \"%.17g\"", number);
  } else if (type != IR_VALUE) {
    fprintf(printer->out, "%s %" PRId64, ir_type_name(type), bits);
  } else if (bits & 1) {
    fprintf(printer->out, "%" PRId64, rho_integer_value((RhoValue)bits));
  } else {
    fprintf(printer->out, "constant %" PRId64, bits >> 3);
  }
}

static void print_value(Printer *printer, const IrValue *value) {
  if (value->kind == VALUE_CONSTANT) {
    print_constant(printer, value->type, value->bits);
  } else if (value->kind == VALUE_DATA) {
    print_name(printer, '$', value->data->name);
  } else {
    if (!printer->numbers[value->id])
      printer->numbers[value->id] = ++printer->numbered;
    print_numbered(printer, '%', value->name, printer->numbers[value->id]);
  }
}

enum { WITH_TYPES = 1, OPEN_ENDED = 2 };

static void print_values(Printer *printer, IrValues values, unsigned style) {
  for_each (value, values) {
    fputs(value_index > 0 ? ", " : "", printer->out);
    fputs((style & OPEN_ENDED) && value_index + 1 == values.count ? "*" : "", printer->out);
    print_value(printer, value);
    if (style & WITH_TYPES)
      fprintf(printer->out, ": %s", ir_type_name(value->type));
  }
}

static void print_list(Printer *printer, IrValues values, unsigned style) {
  fputc('(', printer->out);
  print_values(printer, values, style);
  fputc(')', printer->out);
}

static void print_variable(Printer *printer, const IrVariable *variable) {
  if (variable->global)
    print_name(printer, '^', variable->name);
  else
    print_numbered(printer, '&', variable->name, variable->id);
}

static void print_subject(Printer *printer, const IrInstruction *instruction) {
  IrSubject subject = ir_ops[instruction->op].subject;
  fputs(subject == SUBJECT_NONE ? "" : " ", printer->out);
  switch (subject) {
  case SUBJECT_NONE: break;
  case SUBJECT_NUMBER: fprintf(printer->out, "%u", instruction->number); break;
  case SUBJECT_VARIABLE: print_variable(printer, instruction->variable); break;
  case SUBJECT_FUNCTION: print_name(printer, '@', instruction->function->name); break;
  case SUBJECT_PRIMITIVE: fputs(instruction->primitive->name, printer->out); break;
  }
}

static void print_block_name(Printer *printer, const IrBlock *block, IrValues values, unsigned style) {
  print_numbered(printer, '#', block->name, block->id);
  if (values.count > 0)
    print_list(printer, values, style);
}

static void print_line(Printer *printer, RhoLine line, Name note) {
  if (line == IR_CALLERS_LINE)
    fputs(" !caller", printer->out);
  else if (line)
    fprintf(printer->out, " !%u", line);
  if (note) {
    fputc(' ', printer->out);
    text_print_quoted(printer->out, text_of(note));
  }
}

static void print_instruction(Printer *printer, const IrInstruction *instruction) {
  fputs("  ", printer->out);
  print_values(printer, instruction->results, WITH_TYPES | (instruction->gathers ? OPEN_ENDED : 0));
  fprintf(printer->out, "%s%s%s", instruction->results.count > 0 ? " = " : "", instruction->nontail ? "nontail " : "",
          ir_ops[instruction->op].name);
  print_subject(printer, instruction);
  if (instruction->operands.count > 0)
    print_list(printer, instruction->operands, instruction->spreads ? OPEN_ENDED : 0);
  for_each (edge, instruction->edges) {
    fputs(edge_index > 0 ? ", " : " to ", printer->out);
    if (instruction->op == OP_SWITCH && edge_index > 0) {
      print_constant(printer, instruction->operands.items[0]->type, edge->key);
      fputs(": ", printer->out);
    }
    print_block_name(printer, edge->target, edge->arguments, 0);
  }
  print_line(printer, instruction->line, instruction->note);
  fputc('\n', printer->out);
}

static void print_function(Printer *printer, const IrFunction *function) {
  printer->numbers = arena_array(printer->arena, uint32_t, function->temporary_count);
  printer->numbered = 0;
  fprintf(printer->out, "\n%s%s%s ", function->once ? "once " : "", function->lenient ? "lenient " : "",
          function->is_entry ? "entry" : "function");
  print_name(printer, '@', function->name);
  print_list(printer, ir_parameters(function), WITH_TYPES | (function->gathers ? OPEN_ENDED : 0));
  fprintf(printer->out, ": %s", ir_type_name(function->result));
  print_line(printer, function->line, function->note);
  fputs(" {\n", printer->out);
  for_each (local, function->locals) {
    fputs("  local ", printer->out);
    print_variable(printer, local);
    fprintf(printer->out, ": %s\n", ir_type_name(local->type));
  }
  for_each (block, function->blocks) {
    if (block_index > 0) {
      print_block_name(printer, block, block->parameters, WITH_TYPES);
      fputs(":\n", printer->out);
    }
    for_each (instruction, block->instructions)
      if (instruction->op != OP_SHOW)
        print_instruction(printer, instruction);
  }
  fputs("}\n", printer->out);
}

static void print_data(Printer *printer, const IrData *data) {
  fputs("data ", printer->out);
  print_name(printer, '$', data->name);
  fputs(" = ", printer->out);
  if (data->shape == RHO_STRING) {
    text_print_quoted(printer->out, data->bytes);
  } else if (data->function) {
    fputs("closure ", printer->out);
    print_name(printer, '@', data->function->name);
  } else {
    fprintf(printer->out, "object %u", data->shape);
    print_list(printer, data->fields, 0);
  }
  fputc('\n', printer->out);
}

void ir_print(const IrModule *module, FILE *out) {
  Printer printer = {.out = out, .arena = module->arena};
  for_each (file, module->files) {
    fputs("source ", out);
    text_print_quoted(out, text_of(file.path));
    fprintf(out, " %u\n", file.line_count);
  }
  fputs(module->records_calls ? "records_calls\n" : "", out);
  for_each (data, module->data)
    print_data(&printer, data);
  for_each (global, module->globals) {
    fputs("global ", out);
    print_variable(&printer, global);
    fprintf(out, ": %s%s\n", ir_type_name(global->type), global->set_first ? " set_first" : "");
  }
  for_each (function, module->functions)
    print_function(&printer, function);
}
