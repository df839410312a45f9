// Finds the library that an address of code lies in.
#pragma once

#include <stdint.h>

#include "table.h"

struct Place {
  Number library;   // 0 if the code is in no file, or /proc cannot be read
  uint32_t offset;  // in the library's file, so it stays the same if the library is loaded again
};

struct Place place_of(const void* address);

// Empties the caches. Call it after dlclose, as another library may be loaded at the same address.
void forget_places(void);
