#include "interpreter/places.h"

#include "runtime/core/memory.h"
#include "runtime/core/weak.h"

#include <stdlib.h>
#include <string.h>

typedef struct Site {
  char *texts; // the path, then the note; null if the number is free
  uint32_t line;
  uint32_t next; // of the same unit, or the next free one; 0 ends the list
} Site;

struct Places {
  RhoValue unit;
  uint32_t first;
  Places *next;
};

static Site *sites;
static uint32_t site_count = 1, first_free;
static Places *all;

static RhoPlace find_place(RhoLine line) {
  const Site *site = &sites[line - RHO_FIRST_LOADED_SITE];
  return site->texts ? (RhoPlace){site->texts, site->line, site->texts + strlen(site->texts) + 1}
                     : (RhoPlace){"?", 0, ""};
}

static void release(Places *places) {
  for (uint32_t index = places->first, next; index; index = next) {
    next = sites[index].next;
    free(sites[index].texts);
    sites[index] = (Site){.next = first_free};
    first_free = index;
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
  *places = (Places){unit, 0, all};
  return all = places;
}

RhoLine places_add(Places *places, RhoPlace place) {
  if (!first_free && (site_count & (site_count - 1)) == 0)
    sites = rho_resize(sites, 2 * sizeof(Site) * site_count);
  uint32_t index = first_free ?: site_count++;
  first_free = first_free ? sites[index].next : 0;
  char *texts = rho_resize(NULL, strlen(place.path) + strlen(place.note) + 2);
  stpcpy(stpcpy(texts, place.path) + 1, place.note);
  sites[index] = (Site){texts, place.line, places->first};
  places->first = index;
  return RHO_FIRST_LOADED_SITE + index;
}
