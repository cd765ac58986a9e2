// Numbers names in the order in which they first appear.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

class Names {
 public:
  std::int32_t number(std::string_view name) {
    if (2 * names.size() >= slots.size()) grow();
    std::int32_t& slot = slot_of(name);
    if (slot == vacant) {
      slot = static_cast<std::int32_t>(names.size());
      names.emplace_back(name);
    }
    return slot;
  }

  const std::vector<std::string>& in_order() const { return names; }

 private:
  static constexpr std::int32_t vacant = -1;

  std::vector<std::string> names;
  std::vector<std::int32_t> slots;  // Open addressing: a power of two, at most half used.

  std::int32_t& slot_of(std::string_view name) {
    for (std::size_t place = std::hash<std::string_view>{}(name);; ++place) {
      std::int32_t& slot = slots[place & (slots.size() - 1)];
      if (slot == vacant || names[slot] == name) return slot;
    }
  }

  void grow() {
    slots.assign(slots.empty() ? 64 : 4 * slots.size(), vacant);
    std::int32_t number = 0;
    for (const std::string& name : names) slot_of(name) = number++;
  }
};
