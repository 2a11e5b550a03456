// /proc/self/cgroup names the process's group in each hierarchy, and /proc/self/mountinfo says where that is mounted.
#include "runtime/core/cgroups.h"

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Version {
  const char *file_system;
  const char *controller; // as both files list it; version 2 lists none
  const char *limit_file;
} Version;

static const Version version_1 = {"cgroup", "memory", "memory.limit_in_bytes"};
static const Version version_2 = {"cgroup2", "", "memory.max"};

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static FILE *open_in(const char *folder, const char *name) {
  char path[PATH_MAX];
  if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path)
    return NULL;
  return fopen(path, "re");
}

// Cuts the first field off a text. Past the end, the fields are empty.
static const char *next_field(char **text, const char *separators) {
  const char *field = strsep(text, separators);
  return field ? field : "";
}

// Takes a list with commas.
static bool lists(char *list, const char *word) {
  while (list)
    if (strcmp(next_field(&list, ",\n"), word) == 0)
      return true;
  return false;
}

static size_t limit_in(const char *folder, const Version *version) {
  FILE *file = open_in(folder, version->limit_file);
  if (!file)
    return SIZE_MAX;
  char text[32];
  size_t limit = 0; // also if the file says "max"
  if (fgets(text, sizeof text, file))
    limit = strtoull(text, NULL, 10);
  fclose(file);
  return limit ? limit : SIZE_MAX;
}

// `group` is a path below the mount point.
static size_t least_limit_on_path(const char *root, const char *mount_point, const char *group,
                                  const Version *version) {
  char folder[PATH_MAX];
  if (snprintf(folder, sizeof folder, "%s%s%s", root, mount_point, group) >= (int)sizeof folder)
    return SIZE_MAX;
  char *below = folder + strlen(root) + strlen(mount_point);
  size_t least = limit_in(folder, version);
  for (char *slash = strrchr(below, '/'); slash; slash = strrchr(below, '/')) {
    *slash = '\0';
    least = smaller(least, limit_in(folder, version));
  }
  return least;
}

// A container often mounts only its own group. Returns the rest of the path, or null if the group is not below it.
static const char *path_below(const char *mounted, const char *group) {
  if (strcmp(mounted, "/") == 0)
    return group;
  size_t length = strlen(mounted);
  if (strncmp(group, mounted, length) != 0 || (group[length] != '/' && group[length] != '\0'))
    return NULL;
  return group + length;
}

// mount = id parent device mounted-folder mount-point options { tag } "-" file-system source controllers
// Returns 0 if the mount does not show the group.
static size_t limit_by_mount(const char *root, char *mount, const char *group, const Version *version) {
  enum { FIELDS_BEFORE_FOLDER = 3 };
  for (int i = 0; i < FIELDS_BEFORE_FOLDER; i++)
    next_field(&mount, " ");
  const char *below = path_below(next_field(&mount, " "), group);
  const char *mount_point = next_field(&mount, " ");
  while (mount && strcmp(next_field(&mount, " "), "-") != 0)
    continue;
  if (!below || strcmp(next_field(&mount, " "), version->file_system) != 0)
    return 0;
  next_field(&mount, " ");
  if (*version->controller && !lists(mount, version->controller))
    return 0;
  return least_limit_on_path(root, mount_point, below, version);
}

static size_t limit_of_group(const char *root, const char *group, const Version *version) {
  FILE *mounts = open_in(root, "proc/self/mountinfo");
  if (!mounts)
    return SIZE_MAX;
  char line[2 * PATH_MAX];
  size_t limit = 0;
  while (!limit && fgets(line, sizeof line, mounts))
    limit = limit_by_mount(root, line, group, version);
  fclose(mounts);
  return limit ? limit : SIZE_MAX;
}

// membership = hierarchy ":" controllers ":" group
static size_t limit_by_membership(const char *root, char *membership) {
  next_field(&membership, ":");
  char *controllers = strsep(&membership, ":");
  if (!membership)
    return SIZE_MAX;
  const char *group = next_field(&membership, "\n");
  if (!*controllers)
    return limit_of_group(root, group, &version_2);
  if (lists(controllers, version_1.controller))
    return limit_of_group(root, group, &version_1);
  return SIZE_MAX;
}

size_t rho_cgroup_memory_limit(const char *root) {
  FILE *memberships = open_in(root, "proc/self/cgroup");
  if (!memberships)
    return least_limit_on_path(root, "/sys/fs/cgroup", "", &version_2); // a container without /proc
  char line[PATH_MAX];
  size_t least = SIZE_MAX;
  while (fgets(line, sizeof line, memberships))
    least = smaller(least, limit_by_membership(root, line));
  fclose(memberships);
  return least;
}
