// Plain data goes to Python, and comes back, as bytes.
#pragma once

#include <nanobind/nanobind.h>

#include <cstring>
#include <vector>

namespace mwrg {

template <typename Entry>
nanobind::bytes as_bytes(const Entry* entries, std::size_t count) {
  return nanobind::bytes(reinterpret_cast<const char*>(entries), count * sizeof(Entry));
}

template <typename Entry>
nanobind::bytes as_bytes(const std::vector<Entry>& entries) {
  return as_bytes(entries.data(), entries.size());
}

template <typename Entry>
std::vector<Entry> from_bytes(nanobind::handle object) {
  const auto data = nanobind::cast<nanobind::bytes>(object);
  std::vector<Entry> entries(data.size() / sizeof(Entry));
  if (!entries.empty()) std::memcpy(entries.data(), data.c_str(), entries.size() * sizeof(Entry));
  return entries;
}

}  // namespace mwrg
