// Parses SOS by recursive descent. docs/sos.md has the whole grammar.
#pragma once

#include "frontend/languages/sos/ast.h"
#include "frontend/support/parser.h"

// Returns a command or an expression. A program that is only a call counts as an expression.
void *sos_parse(Compilation *compilation, const Source *source);

// What the parser's files share.

// A node that has the given children, or null for none, and ends where the parser is.
SosNode *sos_node(Parser *parser, SosKind kind, Position position, SosNode *first, SosNode *second);
SosNode *sos_add_child(Parser *parser, SosNode *parent, SosNode *child);

SosNode *sos_parse_expression(Parser *parser);
SosNode *sos_parse_path(Parser *parser); // and any calls in it
SosNode *sos_parse_command(Parser *parser);
SosNode *sos_parse_simple(Parser *parser);

bool sos_at_declaration(const Parser *parser); // in a command
SosNode *sos_parse_declaration(Parser *parser);
SosNode *sos_parse_definition(Parser *parser);
SosNode *sos_parse_formals(Parser *parser);
