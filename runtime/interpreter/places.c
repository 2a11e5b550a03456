// One table holds the sites of all installed modules. Those of a unit are freed with it.
#include "runtime/interpreter/places.h"

#include "runtime/core/heap/resources.h"
#include "runtime/core/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct Site {
  RhoPlace place;     // without a path if the site is free
  uint32_t next_free; // 0 ends the list, so site 0 is never used
} Site;

// What one unit has of the table.
typedef struct Owner {
  RhoSourceFile *files; // with copies of their paths and texts
  uint32_t file_count, line_count;
  RhoLine lines[];
} Owner;

static Site *sites;
static uint32_t site_count = 1, site_capacity;
static uint32_t first_free;

static char *copy_text(const char *text) {
  size_t size = strlen(text) + 1;
  return memcpy(rho_resize(NULL, size), text, size);
}

static RhoSourceFile copy_file(const RhoModuleFile *file) {
  RhoSourceFile copy = {.path = copy_text(file->path), .text.length = file->text_length};
  if (file->text_length > 0)
    copy.text.bytes = memcpy(rho_resize(NULL, file->text_length), file->text, file->text_length);
  return copy;
}

static uint32_t unused_site(void) {
  if (first_free) {
    uint32_t index = first_free;
    first_free = sites[index].next_free;
    return index;
  }
  if (site_count >= site_capacity) {
    sites = rho_resize(sites, 2 * sizeof(Site) * site_count);
    site_capacity = 2 * site_count;
  }
  return site_count++;
}

static RhoLine add_site(const RhoSourceFile *file, const RhoModuleSite *site) {
  uint32_t index = unused_site();
  sites[index] = (Site){.place = {file->path, site->line, copy_text(site->note), &file->text}};
  return RHO_FIRST_LOADED_SITE + index;
}

static void release_site(RhoLine line) {
  uint32_t index = line - RHO_FIRST_LOADED_SITE;
  assert(sites[index].place.path);
  free((char *)sites[index].place.note);
  sites[index] = (Site){.next_free = first_free};
  first_free = index;
}

static RhoPlace find_place(RhoLine line) {
  RhoPlace place = sites[line - RHO_FIRST_LOADED_SITE].place;
  if (!place.path)
    return (RhoPlace){.path = "?", .note = ""};
  return place;
}

static void release_owner(const RhoResource *resource) {
  Owner *owner = resource->data;
  for (uint32_t i = 0; i < owner->line_count; i++)
    release_site(owner->lines[i]);
  for (uint32_t i = 0; i < owner->file_count; i++) {
    free((char *)owner->files[i].path);
    free((char *)owner->files[i].text.bytes);
  }
  free(owner->files);
  free(owner);
}

static size_t size_of_places(const RhoModule *module) {
  size_t size = sizeof(Owner);
  for (uint32_t i = 0; i < module->file_count; i++)
    size += sizeof(RhoSourceFile) + strlen(module->files[i].path) + module->files[i].text_length;
  for (uint32_t i = 0; i < module->site_count; i++)
    size += sizeof(RhoLine) + sizeof(Site) + strlen(module->sites[i].note);
  return size;
}

const RhoLine *rho_install_places(const RhoModule *module, RhoValue unit) {
  rho_error_style.loaded_place = find_place;
  Owner *owner = rho_resize(NULL, sizeof(Owner) + module->site_count * sizeof(RhoLine));
  *owner = (Owner){.file_count = module->file_count, .line_count = module->site_count};
  if (module->file_count > 0)
    owner->files = rho_resize(NULL, module->file_count * sizeof(RhoSourceFile));
  for (uint32_t i = 0; i < module->file_count; i++)
    owner->files[i] = copy_file(&module->files[i]);
  for (uint32_t i = 0; i < module->site_count; i++) {
    const RhoModuleSite *site = &module->sites[i];
    assert(site->path < module->file_count);
    owner->lines[i] = add_site(&owner->files[site->path], site);
  }
  rho_add_resource(
      (RhoResource){.owner = unit, .release = release_owner, .data = owner, .size = size_of_places(module)});
  return owner->lines;
}
