#include "runtime/interpreter/places.h"

#include "runtime/core/heap/weak.h"
#include "runtime/core/memory.h"

#include <stdlib.h>
#include <string.h>

typedef struct Site {
  RhoPlace place; // without a path if the number is free
  uint32_t next;  // of the same unit, or the next free one; 0 ends the list
} Site;

typedef struct Path {
  struct Path *next;
  char text[];
} Path;

struct Places {
  RhoValue unit;
  Path *paths;
  uint32_t first;
  Places *next;
};

static Site *sites;
static uint32_t site_count = 1, first_free;
static Places *all;

static RhoPlace find_place(RhoLine line) {
  const Site *site = &sites[line - RHO_FIRST_LOADED_SITE];
  return site->place.path ? site->place : (RhoPlace){"?", 0, ""};
}

static void release(Places *places) {
  for (uint32_t index = places->first, next; index; index = next) {
    next = sites[index].next;
    free((char *)sites[index].place.note);
    sites[index] = (Site){.next = first_free};
    first_free = index;
  }
  for (Path *path = places->paths, *next; path; path = next) {
    next = path->next;
    free(path);
  }
  free(places);
}

static void release_dead(void) {
  for (Places **link = &all, *places; (places = *link);)
    if (rho_survives(places->unit)) {
      link = &places->next;
    } else {
      *link = places->next;
      release(places);
    }
}

Places *places_new(RhoValue unit) {
  rho_error_style.loaded_place = find_place;
  rho_collector_hooks.before_sweeping = release_dead;
  Places *places = rho_resize(NULL, sizeof *places);
  *places = (Places){unit, .next = all};
  return all = places;
}

const char *places_add_path(Places *places, const char *text) {
  Path *path = rho_resize(NULL, sizeof *path + strlen(text) + 1);
  path->next = places->paths;
  places->paths = path;
  return memcpy(path->text, text, strlen(text) + 1);
}

RhoLine places_add(Places *places, RhoPlace place) {
  if (!first_free && (site_count & (site_count - 1)) == 0)
    sites = rho_resize(sites, 2 * sizeof(Site) * site_count);
  uint32_t index = first_free ?: site_count++;
  first_free = first_free ? sites[index].next : 0;
  size_t size = strlen(place.note) + 1;
  place.note = memcpy(rho_resize(NULL, size), place.note, size);
  sites[index] = (Site){place, places->first};
  places->first = index;
  return RHO_FIRST_LOADED_SITE + index;
}
