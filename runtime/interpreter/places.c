// One table holds the sites of all installed modules. A hook of the collector frees those of dead units.
#include "runtime/interpreter/places.h"

#include "runtime/core/heap/weak.h"
#include "runtime/core/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct Site {
  RhoPlace place;     // without a path if the site is free
  uint32_t next_free; // 0 ends the list, so site 0 is never used
} Site;

// What one unit has of the table.
typedef struct Owner {
  struct Owner *next;
  RhoValue unit; // a weak reference
  char **paths;
  uint32_t path_count, line_count;
  RhoLine lines[];
} Owner;

static Site *sites;
static uint32_t site_count = 1, site_capacity;
static uint32_t first_free;
static Owner *owners;

static char *copy_text(const char *text) {
  size_t size = strlen(text) + 1;
  return memcpy(rho_resize(NULL, size), text, size);
}

static uint32_t unused_site(void) {
  if (first_free) {
    uint32_t index = first_free;
    first_free = sites[index].next_free;
    return index;
  }
  if (site_count >= site_capacity) {
    site_capacity = 2 * site_count;
    sites = rho_resize(sites, site_capacity * sizeof(Site));
  }
  return site_count++;
}

static RhoLine add_site(const char *path, const RhoModuleSite *site) {
  uint32_t index = unused_site();
  sites[index] = (Site){.place = {path, site->line, copy_text(site->note)}};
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

static void release_owner(Owner *owner) {
  for (uint32_t i = 0; i < owner->line_count; i++)
    release_site(owner->lines[i]);
  for (uint32_t i = 0; i < owner->path_count; i++)
    free(owner->paths[i]);
  free(owner->paths);
  free(owner);
}

static void release_dead_owners(void) {
  Owner **link = &owners;
  while (*link) {
    Owner *owner = *link;
    if (rho_survives(owner->unit)) {
      link = &owner->next;
    } else {
      *link = owner->next;
      release_owner(owner);
    }
  }
}

const RhoLine *rho_install_places(const RhoModule *module, RhoValue unit) {
  rho_error_style.loaded_place = find_place;
  rho_collector_hooks.before_sweeping = release_dead_owners;
  Owner *owner = rho_resize(NULL, sizeof(Owner) + module->site_count * sizeof(RhoLine));
  *owner = (Owner){.next = owners, .unit = unit, .path_count = module->path_count, .line_count = module->site_count};
  owners = owner;
  if (module->path_count > 0)
    owner->paths = rho_resize(NULL, module->path_count * sizeof(char *));
  for (uint32_t i = 0; i < module->path_count; i++)
    owner->paths[i] = copy_text(module->paths[i]);
  for (uint32_t i = 0; i < module->site_count; i++) {
    const RhoModuleSite *site = &module->sites[i];
    assert(site->path < module->path_count);
    owner->lines[i] = add_site(owner->paths[site->path], site);
  }
  return owner->lines;
}
