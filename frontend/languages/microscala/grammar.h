// The rules of parser_expressions.c that parser.c uses.
#pragma once

#include "frontend/languages/microscala/ast.h"
#include "frontend/support/parser.h"

ScalaName scala_parse_name(Parser *parser);
ScalaExpression *scala_parse_expression(Parser *parser);
ScalaExpression *scala_parse_parenthesised(Parser *parser);

// For an expression that no parentheses enclose. Warns of a line that Scala would not take as a part of it.
ScalaExpression *scala_parse_outermost_expression(Parser *parser);
