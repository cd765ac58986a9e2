// Takes a search's labels in batches, for a table that is too large to keep as it is settled.
#pragma once

#include "request.hpp"
#include "support/array.hpp"

namespace mwrg {

template <class Number>
class LabelSink {
 public:
  explicit LabelSink(std::size_t axes) : axes_(axes), batch_(axes) {}
  virtual ~LabelSink() = default;

  // Appends a label, and returns the place where its coordinates are to be written.
  Number* append(Vertex vertex) {
    if (batch_.size == Batch::capacity) flush();
    batch_.vertices[batch_.size] = vertex;
    return &batch_.coordinates[batch_.size++ * axes_];
  }

  // For each vertex, a number for each axis. It stays empty if the search uses none.
  std::vector<Number> potentials;

 protected:
  struct Batch {
    static constexpr std::size_t capacity = 1 << 16;
    explicit Batch(std::size_t axes) : vertices(capacity), coordinates(capacity * axes) {}

    std::size_t size = 0;
    Array<Vertex> vertices;
    Array<Number> coordinates;
  };

  // Empties the batch.
  virtual void flush() = 0;

  const std::size_t axes_;
  Batch batch_;
};

}  // namespace mwrg
