#include "ella/algorithms/engine/passes/waves.hpp"

#include <utility>

namespace ella::detail {
namespace {

// In the steps of a scan, which tests one blocker in each: what lists cost for a due node, and to make for any node.
constexpr Count list_steps_per_due_node = 40;
constexpr Count list_steps_per_node = 6;

}  // namespace

Waves::Waves(const Launcher& launcher, Closes closes)
    : launcher_(launcher),
      closes_(closes),
      lingers_(closes == Closes::rows_that_linger),
      open_("ella::waves::open", launcher.words()),
      // No two workers visit nodes of one word, so if they close no others, they can share a plane.
      closed_(launcher, closes == Closes::itself ? 1 : launcher.shape().workers),
      due_("ella::waves::due", launcher),
      closing_("ella::waves::closing", launcher),
      lingering_("ella::waves::lingering", launcher),
      loop_(launcher),
      waiting_(launcher, launcher.shape().wide ? WaitListStorage::Use::racing : WaitListStorage::Use::in_phases),
      ends_("ella::waves::ends", launcher.shape().wide ? launcher.graph().nodes : 0) {}

void Waves::clear() {
  const bool is_wide = launcher_.shape().wide;
  if (!is_wide || closes_ != Closes::itself) closed_.cleared();
  if (!is_wide) closing_.clear();
  if (!is_wide || lingers_) lingering_.clear();
}

// A sweep takes a GPU less time than a step with wait lists. So there are as many as a sparse graph with shuffled ids
// has rounds.
ListLoop::Plan Waves::wide_plan() const {
  if (closes_ == Closes::itself) return {/*blind_launches=*/16, /*sweeps=*/32};
  if (lingers_) return {/*blind_launches=*/11, /*sweeps=*/12};
  return {/*blind_launches=*/7, /*sweeps=*/8};
}

void Waves::set_first_ends() {
  const NodeBits open_bits{open()};
  const NodeBits lingering_bits{lingering()};
  std::uint32_t* ends = ends_.data();
  launcher_.over_ranges(
      "ella::waves::first_ends", ends_.size(), ends_.size(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
        for (auto i = static_cast<Node>(begin); i < end; ++i)
          ends[i] = ~(!open_bits.contains(i) ? 0 : lingering_bits.contains(i) ? 1 : Node{OpenRounds::no_end});
        return Count{0};
      });
}

void Waves::make_all_due() {
  has_begun_ = true;
  has_lists_ = false;
  last_moves_ = rounds_ = wasted_steps_ = 0;
  const Word* open_bits = open();
  const Word* lingering_bits = lingering();
  Word* due = due_.bits().words;
  const Sum due_size = launcher_.over_words(
      "ella::waves::begin", KOKKOS_LAMBDA(std::size_t word) {
        return Count(count_bits(due[word] = open_bits[word] & ~lingering_bits[word]));
      });
  if (launcher_.shape().wide) return;  // There the sizes would only cost fences.
  due_size_ = due_size;
  open_size_ = count_members(launcher_, NodeBits{open()});
}

void Waves::release_scanned() {
  Word* open_bits = open();
  Word* lingering_bits = lingering();
  const Covered closed_bits = closed();
  const bool lingers = lingers_;
  const Sum still_open = launcher_.over_words(
      "ella::waves::release", KOKKOS_LAMBDA(std::size_t word)->Count {
        if (open_bits[word] == 0) return 0;
        open_bits[word] &= lingers ? ~lingering_bits[word] : ~closed_bits.word(word);
        if (lingers) lingering_bits[word] = open_bits[word] & closed_bits.word(word);
        return Count(count_bits(open_bits[word]));
      });
  if (launcher_.shape().wide) return;  // It plays single rounds only after `begin`.
  const Count before = std::exchange(open_size_, still_open);
  if (open_size_ == before || open_size_ == 0) {
    due_.clear();
    due_size_ = 0;
    return;
  }
  find_due();
  const Count scan_steps = open_size_ + 4 * launcher_.words();
  wasted_steps_ += scan_steps - smaller(scan_steps, list_steps_per_due_node * due_size_);
  if (rounds_ >= 2 && wasted_steps_ > list_steps_per_node * launcher_.graph().nodes) make_lists();
}

void Waves::find_due() {
  const Word* open_bits = open();
  const Word* lingering_bits = lingering();
  const Node* blockers = waiting_.lists().blockers;
  Word* due = due_.bits().words;
  due_size_ = launcher_.over_ranges(
      "ella::waves::find_due", launcher_.words(), open_size_ / 2 + launcher_.words(),
      KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
        Count size = 0;
        for (std::size_t word = begin; word < end; ++word) {
          const Word waiting = open_bits[word] & ~lingering_bits[word];
          Word blocked = 0;
          for (Word left = waiting; left != 0; left &= left - 1) {
            const int bit = lowest_bit(left);
            const Node j = blockers[word * 64 + static_cast<std::size_t>(bit)];
            blocked |= (open_bits[j / 64] >> (j % 64) & 1) << bit;
          }
          size += Count(count_bits(due[word] = waiting & ~blocked));
        }
        return size;
      });
}

void Waves::make_lists() {
  const Word* open_bits = open();
  const Word* lingering_bits = lingering();
  const Word* due = due_.bits().words;
  const WaitLists lists = waiting_.lists();
  waiting_.empty_all();
  launcher_.over_ranges(
      "ella::waves::make_lists", launcher_.words(), 4 * open_size_, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
        for (std::size_t word = begin; word < end; ++word) {
          for (Word left = open_bits[word] & ~lingering_bits[word] & ~due[word]; left != 0; left &= left - 1) {
            const auto i = static_cast<Node>(word * 64) + static_cast<Node>(lowest_bit(left));
            lists.add(i, lists.blockers[i], true);
          }
        }
        return Count{0};
      });
  due_.drop_list();
  lingering_.drop_list();
  has_lists_ = true;
}

void Waves::release_listed() {
  const NodeBits open_bits{open()};
  const Frontier due = due_.frontier();
  const WaitLists lists = waiting_.lists();
  if (lingers_) std::swap(closing_, lingering_);
  open_size_ -= closing_.drain_without_rows(
      "ella::waves::wake", KOKKOS_LAMBDA(Node j, Lanes lanes) {
        lanes.write([&] {
          open_bits.erase(j);
          lists.release(j, [&](Node i) { due.insert(i); });
        });
        return Count{1};
      });
}

}  // namespace ella::detail
