#include "frontend/languages/sos/trace.h"

#include "frontend/languages/sos/machine.h"
#include "frontend/languages/sos/notation.h"
#include "frontend/languages/sos/rules.h"

static void show_configuration(SosTracer *tracer, const SosNode *node, bool is_command) {
  SosRun *run = &tracer->run;
  bool with_store = is_command || run->store.count > 0;
  fputs(node && with_store ? "⟨" : "", run->options->out);
  if (node)
    sos_show_phrase(run, node, false);
  fputs(node && with_store ? ", " : "", run->options->out);
  if (with_store)
    sos_show_store(run);
  fputs(node && with_store ? "⟩" : "", run->options->out);
}

static void show_reasons(SosTracer *tracer) {
  FILE *out = tracer->run.options->out;
  for_each (rule, tracer->rules) {
    fprintf(out, "%s%s", rule_index ? ", " : "    by ", rule.name);
    if (rule.number)
      fprintf(out, " %d", rule.number);
  }
  for_each (value, tracer->written) {
    fputs(value_index ? " " : "; writes ", out);
    sos_show_value(&tracer->run, value);
  }
  fputc('\n', out);
  tracer->rules.count = tracer->written.count = 0;
}

static void run_rules(SosTracer *tracer, SosNode *program) {
  SosRun *run = &tracer->run;
  FILE *out = run->options->out;
  bool is_command = sos_is_command(program);
  if (!is_command && run->outermost->entries.count > 0) {
    sos_show_value(run, run->outermost);
    fputs(" ⊢\n", out);
  }
  fputs("  ", out);
  show_configuration(tracer, program, is_command);
  fputc('\n', out);
  for (SosNode *node = program; node && !sos_is_done(node) && sos_may_step(run, node) && !ferror(out);) {
    node = sos_step(tracer, node);
    if (run->at_limit)
      break;
    fputs(run->stopped ? "→ error" : "→ ", out);
    if (!run->stopped)
      show_configuration(tracer, node, is_command);
    show_reasons(tracer);
  }
  sos_show_legend(run);
}

void sos_trace(Resolver *resolver, void *tree, const TraceOptions *options) {
  SosTracer tracer = {.run = {resolver->compilation, resolver->compilation->arena, .options = options}};
  if (!sos_start_run(&tracer.run, resolver, tree))
    return;
  if (options->machine)
    sos_run_machine(&tracer.run, tree);
  else
    run_rules(&tracer, tree);
}
