// What a language gives the explorer: the moves of a packed state.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace mwrg {

using Word = std::uint64_t;
// The generator's number for an edge's action, weight and fault. The explorer only passes it on.
using Tag = std::int32_t;

// A choice with one outcome becomes an edge with the choice's tag. With more, that edge leads to a
// vertex of chance, and each outcome becomes an edge from there, with the outcome's own tag.
struct Moves {
  struct Choice {
    Tag tag;
    std::int32_t name;  // Tells its vertex of chance from the state's others.
    std::size_t first;  // Its outcomes start here, and end where those of the next choice start.
  };

  void clear() {
    is_player2 = false;
    choices.clear();
    tags.clear();
    states.clear();
  }

  void add_choice(Tag tag, std::int32_t name) { choices.push_back({tag, name, tags.size()}); }

  // To the latest choice. It returns the copy, which may be changed until the next is added.
  Word* add_outcome(Tag tag, const Word* state, std::size_t words) {
    tags.push_back(tag);
    for (std::size_t i = 0; i < words; ++i) states.push_back(state[i]);
    return states.data() + states.size() - words;
  }

  bool is_player2 = false;
  std::vector<Choice> choices;
  std::vector<Tag> tags;
  std::vector<Word> states;
};

class Generator {
 public:
  explicit Generator(std::size_t words) : words(words) {}
  virtual ~Generator() = default;

  // Fills `moves`, which is empty. It returns false to leave the state to `Rules.moves` in Python,
  // which has numbers of any size, words the errors, and obeys the limits however long it takes.
  virtual bool expand(const Word* state, Moves& moves) = 0;

  const std::size_t words;
};

}  // namespace mwrg
