// Draws the main file on a grid of characters: scopes as shading behind it, a box on each
// binder, and an arrow from each occurrence to its binder.
#include "frontend/core/scopes.h"
#include "frontend/support/scanner.h"

#include <stdlib.h>

// In pixels.
enum { CELL = 9, ROW = 34, LEFT = 56, TOP = 76, BOX = 20, LEAST_WIDTH = 640, TAB_STOP = 8 };

static const char style[] = "text { font: 15px 'DejaVu Sans Mono', Menlo, Consolas, monospace; fill: #1f2328 }\n"
                            ".number { fill: #8c959f; font-size: 11px; text-anchor: end }\n"
                            ".key { font: 12px sans-serif }\n"
                            ".scope { fill: #57606a; fill-opacity: 0.05; stroke: #57606a; stroke-opacity: 0.25 }\n"
                            ".binder { fill: #fff; stroke: #0969da; stroke-width: 1.5 }\n"
                            ".bound { fill: #b6e3ff }\n"
                            ".captured { fill: #ffd8b5 }\n"
                            ".free { fill: #ffcecb; stroke: #cf222e; stroke-width: 1.5 }\n"
                            ".arrow { fill: none; stroke: #0969da; stroke-opacity: 0.55; marker-end: url(#bound) }\n"
                            ".arrow.captured { stroke: #d4600a; stroke-opacity: 0.9; marker-end: url(#captured) }\n";

typedef struct Picture {
  Resolver *resolver;
  const Source *source;
  FILE *out;
  uint32_t *columns; // by byte of the source, from 0
  uint32_t width;    // of the widest line, in columns
} Picture;

// The top left of a character's box.
typedef struct Point {
  long x, y;
} Point;

static void measure(Picture *picture) {
  Text text = picture->source->text;
  picture->columns = arena_array(picture->resolver->compilation->arena, uint32_t, text.length + 1);
  uint32_t column = 0;
  for (size_t i = 0; i < text.length;) {
    uint32_t character = 0;
    for (size_t length = text_decode_utf8(text.bytes + i, &character); length > 0; length--)
      picture->columns[i++] = column;
    column = character == '\n'   ? 0
             : character == '\t' ? (column / TAB_STOP + 1) * TAB_STOP
                                 : column + text_character_width(character);
    picture->width = column > picture->width ? column : picture->width;
  }
  picture->columns[text.length] = column;
}

static bool is_shown(const Picture *picture, Position position) {
  return position >= picture->source->start && position <= picture->source->start + picture->source->text.length;
}

static Point point_of(const Picture *picture, Position position) {
  uint32_t line = sources_locate(&picture->resolver->compilation->sources, position).line;
  return (Point){LEFT + (long)CELL * picture->columns[position - picture->source->start], TOP + (long)ROW * (line - 1)};
}

// A name may be spelt in another way where it is used, as when an import renames it.
static long name_width(const Picture *picture, Position position, Name name) {
  size_t offset = position - picture->source->start;
  const char *text = picture->source->text.bytes + offset;
  size_t length = strncmp(text, name, strlen(name)) == 0 ? strlen(name) : strcspn(text, " \t\n()[]{},;");
  return (long)CELL * (picture->columns[offset + length] - picture->columns[offset] ?: 1);
}

// Scopes.

typedef struct Extent {
  Position start, end;
} Extent;

// The shape of a selection in an editor.
static void draw_scope(const Picture *picture, Extent extent) {
  const char *text = picture->source->text.bytes - picture->source->start;
  while (extent.end > extent.start + 1 && is_one_of(text[extent.end - 1], " \t\n") &&
         !is_one_of(text[extent.end], ")}"))
    extent.end--;
  Point start = point_of(picture, extent.start);
  Point end = point_of(picture, extent.end);
  long margin = (ROW - BOX) / 2;
  long left = start.y == end.y ? start.x : LEFT - CELL / 2;
  long right = start.y == end.y ? end.x : LEFT + (long)CELL * (picture->width + 1);
  fprintf(picture->out, "<path class=\"scope\" d=\"M%ld %ldH%ldV%ldH%ldV%ldH%ldV%ldH%ldZ\"/>\n", start.x,
          start.y - margin, right, end.y - margin, end.x, end.y + BOX + margin, left, start.y + BOX + margin, start.x);
}

static void draw_scopes(const Picture *picture) {
  Map drawn = {0};
  for_each (binder, picture->resolver->binders) {
    uint64_t key = key_of_pair(binder->scope_start, binder->scope_end);
    if (!is_shown(picture, binder->position) || !is_shown(picture, binder->scope_start) ||
        !is_shown(picture, binder->scope_end) || map_get(&drawn, key))
      continue;
    map_put(picture->resolver->compilation->arena, &drawn, key, binder);
    draw_scope(picture, (Extent){binder->scope_start, binder->scope_end});
  }
}

// Names.

static void draw_box(const Picture *picture, const char *class, Position position, const Binder *binder) {
  Point at = point_of(picture, position);
  fprintf(picture->out, "<rect class=\"%s\" x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%d\" rx=\"3\"><title>%s ", class,
          at.x - 1, at.y, name_width(picture, position, binder->name) + 2, BOX,
          binder->storage == STORAGE_UNBOUND ? "free name" : binder->role ?: "name");
  text_print_markup(picture->out, text_of(binder->name));
  fputs("</title></rect>\n", picture->out);
}

// It leaves and arrives on the sides that face each other, or else arches over the line.
static void draw_arrow(const Picture *picture, Occurrence occurrence) {
  const Binder *binder = occurrence.binder;
  Point from = point_of(picture, occurrence.position);
  Point to = point_of(picture, binder->position);
  from.x += name_width(picture, occurrence.position, binder->name) / 2;
  to.x += name_width(picture, binder->position, binder->name) / 2;
  long leaves = to.y > from.y ? 1 : -1;
  long arrives = to.y < from.y ? 1 : -1;
  long reach = to.y == from.y ? ROW - BOX + 2 : ROW / 2;
  from.y += leaves > 0 ? BOX : 0;
  to.y += arrives > 0 ? BOX : 0;
  fprintf(picture->out, "<path class=\"arrow%s\" d=\"M%ld %ldC%ld %ld %ld %ld %ld %ld\"/>\n",
          occurrence.is_capture ? " captured" : "", from.x, from.y, from.x, from.y + leaves * reach, to.x,
          to.y + arrives * reach, to.x, to.y);
}

static void draw_names(const Picture *picture) {
  for_each (occurrence, picture->resolver->occurrences) {
    const Binder *binder = occurrence.binder;
    if (is_shown(picture, occurrence.position) && (binder->position || binder->storage == STORAGE_UNBOUND))
      draw_box(picture,
               binder->storage == STORAGE_UNBOUND ? "free"
               : occurrence.is_capture            ? "captured"
                                                  : "bound",
               occurrence.position, binder);
  }
  for_each (binder, picture->resolver->binders)
    if (is_shown(picture, binder->position))
      draw_box(picture, "binder", binder->position, binder);
  for_each (occurrence, picture->resolver->occurrences)
    if (is_shown(picture, occurrence.position) && is_shown(picture, occurrence.binder->position) &&
        occurrence.position != occurrence.binder->position)
      draw_arrow(picture, occurrence);
}

// The text. Each word is placed and stretched by itself, so it stays on the grid in any font.

static void draw_line(const Picture *picture, uint32_t number) {
  Text line = source_line(picture->source, number);
  const uint32_t *columns = picture->columns + (line.bytes - picture->source->text.bytes);
  long baseline = TOP + (long)ROW * (number - 1) + BOX * 3 / 4;
  fprintf(picture->out, "<text class=\"number\" x=\"%d\" y=\"%ld\">%u</text>\n", LEFT - 2 * CELL, baseline, number);
  for (size_t start = 0, end = 0; start < line.length; start = end + 1) {
    for (end = start; end < line.length && !is_one_of(line.bytes[end], " \t");)
      end++;
    if (end == start)
      continue;
    fprintf(picture->out, "<text x=\"%ld\" y=\"%ld\" textLength=\"%ld\">", LEFT + (long)CELL * columns[start], baseline,
            (long)CELL * (columns[end] - columns[start]));
    text_print_markup(picture->out, (Text){line.bytes + start, end - start});
    fputs("</text>\n", picture->out);
  }
}

static void draw_key(FILE *out) {
  static const char *const entries[][2] = {
      {"binder", "binder"}, {"bound", "bound use"}, {"captured", "captured"}, {"free", "free"}, {"scope", "scope"}};
  fputs("<g id=\"key\">\n", out);
  for (size_t i = 0; i < COUNT_OF(entries); i++)
    fprintf(out,
            "<circle class=\"%s\" cx=\"%zu\" cy=\"26\" r=\"8\"/><text class=\"key\" x=\"%zu\" y=\"30\">%s</text>\n",
            entries[i][0], LEFT + 8 + 110 * i, LEFT + 22 + 110 * i, entries[i][1]);
  fputs("</g>\n", out);
}

static void define_arrowhead(FILE *out, const char *id, const char *colour) {
  fprintf(out,
          "<marker id=\"%s\" viewBox=\"0 0 8 8\" refX=\"7\" refY=\"4\" markerWidth=\"6\" markerHeight=\"6\" "
          "orient=\"auto\"><path d=\"M0 0L8 4L0 8Z\" fill=\"%s\"/></marker>\n",
          id, colour);
}

void scopes_draw(Resolver *resolver, FILE *out) {
  Picture picture = {resolver, resolver->compilation->sources.items[0], .out = out};
  measure(&picture);
  uint32_t lines = picture.source->line_offsets.count;
  lines -= lines > 1 && source_line(picture.source, lines).length == 0;
  long width = LEFT + (long)CELL * (picture.width + 3);
  width = width < LEAST_WIDTH ? LEAST_WIDTH : width;
  long height = TOP + (long)ROW * lines + BOX;
  fprintf(out,
          "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%ld\" height=\"%ld\" viewBox=\"0 0 %ld %ld\">\n"
          "<style>\n%s</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
          width, height, width, height, style);
  define_arrowhead(out, "bound", "#0969da");
  define_arrowhead(out, "captured", "#d4600a");
  draw_key(out);
  draw_scopes(&picture);
  draw_names(&picture);
  for (uint32_t line = 1; line <= lines; line++)
    draw_line(&picture, line);
  fputs("</svg>\n", out);
}
