// The resources lie in the order of their arrival, so those of old owners come first. A minor collection skips them.
#include "runtime/core/heap/resources.h"

#include "runtime/core/heap/collector.h"
#include "runtime/core/heap/weak.h"
#include "runtime/core/memory.h"

enum { LEAST_CAPACITY = 64, LEAST_GROWTH = 4 << 20 };

static RhoResource *resources;
static size_t count, old_count, capacity;
static size_t total_size, old_size, size_after_major;

static void make_room_for(size_t wanted) {
  size_t room = 2 * wanted + LEAST_CAPACITY;
  resources = rho_resize(resources, room * sizeof *resources);
  capacity = room;
}

static void release_dead_resources(void) {
  bool is_major = rho_is_in_major_collection();
  size_t kept = is_major ? 0 : old_count;
  for (size_t i = kept; i < count; i++) {
    if (rho_survives(resources[i].owner)) {
      resources[kept++] = resources[i];
    } else {
      total_size -= resources[i].size;
      resources[i].release(&resources[i]);
    }
  }
  count = kept;
  old_count = kept;
  old_size = total_size;
  if (!is_major)
    return;
  size_after_major = total_size;
  if (count < capacity / 8)
    make_room_for(count);
}

// Small owners of large resources do not fill the heap. So a major collection also comes when the old resources have
// grown by as much as all that it has to look at.
static bool is_major_due(void) {
  size_t growth = old_size - size_after_major;
  return growth > LEAST_GROWTH && growth > size_after_major + rho_bytes_in_use();
}

void rho_add_resource(RhoResource resource) {
  rho_collector_hooks.before_sweeping = release_dead_resources;
  if (!rho_collector.paused && (rho_collector.budget < 0 || is_major_due()))
    rho_collect(is_major_due());
  if (count == capacity)
    make_room_for(count);
  resource.size += sizeof resource;
  rho_collector.budget -= (int64_t)resource.size;
  total_size += resource.size;
  resources[count++] = resource;
}
