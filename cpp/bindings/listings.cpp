// Listings and samples.
#include <chrono>
#include <functional>
#include <utility>

#include "bindings.hpp"
#include "treeavoid/series/sampler.hpp"
#include "treeavoid/support/deferred_error.hpp"
#include "treeavoid/tree_class.hpp"

namespace treeavoid::bindings {
namespace {

/// Lines that Python reads in place. It is filled again only when no view of it is left.
struct Text {
  std::string bytes;
  std::size_t used = 0;
};

/// A Listing that may end early.
class GuardedListing {
 public:
  GuardedListing(std::unique_ptr<Listing> listing, Label keys)
      : walk_({std::move(listing), ~std::uint64_t{0}, {}}), keys_(keys) {}

  // With `whole`, these fall short only at the end of the listing. Otherwise they return within a
  // moment, and only 0 means the end.

  std::size_t skip(std::size_t most, bool whole) {
    return repeat(most, whole, [&](Listing& listing, std::size_t, std::size_t rest) {
      return listing.skip(rest);
    });
  }

  std::size_t jump(std::size_t most, bool whole) {
    return repeat(most, whole, [&](Listing& listing, std::size_t, std::size_t rest) {
      return listing.jump(rest);
    });
  }

  std::size_t rows(const py::buffer& buffer, std::size_t most, unsigned width, bool whole) {
    const std::size_t row = std::size_t{keys_} * width;
    const py::buffer_info out = writable(buffer, most, row);
    return repeat(most, whole, [&](Listing& listing, std::size_t done, std::size_t rest) {
      return listing.rows(rest, width, static_cast<char*>(out.ptr) + done * row);
    });
  }

  std::size_t lines(Text& text, std::size_t most, std::string_view notation, bool whole) {
    const LineStyle style{notation_named(notation)};
    text.used = 0;
    return repeat(most, whole, [&](Listing& listing, std::size_t, std::size_t rest) -> std::size_t {
      if (!whole && text.used > 1 << 18) return 0;  // more would leave the cache
      return listing.append_lines(rest, style, text.bytes, text.used);
    });
  }

  std::size_t slides(const py::buffer& buffer, std::size_t most) {
    const py::buffer_info out = writable(buffer, most, sizeof(Slide));
    return repeat(most, false, [&](Listing& listing, std::size_t done, std::size_t rest) {
      return listing.slides(rest, static_cast<Slide*>(out.ptr) + done);
    });
  }

  Label keys() const { return keys_; }

  void end_after(std::uint64_t trees) {
    walk_.use([&](Walk& walk) { walk.left = std::min(walk.left, trees); });
  }

 private:
  struct Walk {
    std::unique_ptr<Listing> listing;
    std::uint64_t left;  // the trees before its early end
    DeferredError failure;
  };

  /// Calls step(listing, done, rest) until it gives no more. If the `whole` is wanted, an error is
  /// not deferred, since a short count would pass for the end.
  std::size_t repeat(std::size_t most, bool whole,
                     const std::function<std::size_t(Listing&, std::size_t, std::size_t)>& step) {
    return walk_.use([&](Walk& walk) {
      most = std::min<std::uint64_t>(most, walk.left);
      const auto due = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
      const std::size_t count = walk.failure.count([&](std::size_t& kept) {
        const Interruptible scope;
        std::size_t done = 0;
        for (std::size_t more = 1; more > 0;) {
          more = step(*walk.listing, done, most - done);
          done += more;
          if (!whole) kept = done;
          if (done == most || (!whole && std::chrono::steady_clock::now() > due)) break;
        }
        kept = done;
      });
      walk.left -= count;
      return count;
    });
  }

  static py::buffer_info writable(const py::buffer& buffer, std::size_t rows, std::size_t row) {
    py::buffer_info info = buffer.request(true);
    const auto bytes = static_cast<std::size_t>(info.size * info.itemsize);
    if (PyBuffer_IsContiguous(info.view(), 'C') == 0 || (row > 0 && bytes / row < rows)) {
      throw py::value_error("the buffer is too small or not contiguous");
    }
    return info;
  }

  Exclusive<Walk> walk_;
  Label keys_;
};

using Guarded = std::unique_ptr<GuardedListing>;

Guarded listing(const TreeClass& trees, std::uint64_t size, std::string_view order, bool plain) {
  return std::make_unique<GuardedListing>(trees.listing(size, order_named(order), plain),
                                          static_cast<Label>(trees.row_length(size)));
}

Guarded slides_from(const TreeClass& trees, const std::vector<Label>& anchors,
                    std::vector<bool> down) {
  const auto tables = trees.slides_suffice() ? trees.slide_tables(anchors.size()) : nullptr;
  return std::make_unique<GuardedListing>(make_listing(SlideWalk(tables, anchors, std::move(down))),
                                          checked_keys(anchors.size(), 2));
}

Guarded lex_from(const TreeClass& trees, std::uint64_t size, const AnyShape& first) {
  return std::make_unique<GuardedListing>(trees.listing_from(first),
                                          static_cast<Label>(trees.row_length(size)));
}

}  // namespace

void bind_listings(py::module_& module) {
  py::class_<Text>(module, "Text", py::buffer_protocol())
      .def(py::init())
      .def_buffer([](Text& text) {
        const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.bytes.data());
        return py::buffer_info(bytes, static_cast<py::ssize_t>(text.used));
      });
  const py::arg_v whole("whole", false);
  py::class_<GuardedListing>(module, "Listing")
      .def_property_readonly("keys", &GuardedListing::keys)
      .def("end_after", &GuardedListing::end_after)
      .def("skip", &GuardedListing::skip, py::arg(), whole)
      .def("jump", &GuardedListing::jump, py::arg(), whole)
      .def("rows", &GuardedListing::rows, py::arg(), py::arg(), py::arg(), whole)
      .def("lines", &GuardedListing::lines, py::arg(), py::arg(), py::arg(), whole)
      .def("slides", &GuardedListing::slides);

  module.def("listing", listing, LongCall());
  module.def("slides_from", slides_from, LongCall());
  module.def("lex_from", lex_from, LongCall());

  py::class_<Exclusive<Sampler>>(module, "Sampler")
      .def(py::init([](const Automaton& automaton, std::uint64_t size,
                       const std::vector<std::uint32_t>& seed, int bits, std::uint64_t plain_to,
                       Model model) {
        return std::make_unique<Exclusive<Sampler>>(
            interruptibly([&] { return Sampler(automaton, size, seed, bits, plain_to, model); }));
      }))
      .def(py::init([](const BoundSystem& of_terms, std::uint64_t size,
                       const std::vector<std::uint32_t>& seed, int bits, std::uint64_t plain_to,
                       Model) {
        return std::make_unique<Exclusive<Sampler>>(
            interruptibly([&] { return Sampler(of_terms.system, size, seed, bits, plain_to); }));
      }))
      .def(
          "draw",
          [](Exclusive<Sampler>& sampler) { return sampler.use(std::mem_fn(&Sampler::draw)); },
          LongCall())
      .def(
          "draw_anew",
          [](Exclusive<Sampler>& shared, std::uint64_t size,
             const std::vector<std::uint32_t>& seed) {
            return shared.use([&](Sampler& sampler) {
              sampler.restart(size, seed);
              return sampler.draw();
            });
          },
          LongCall());

  module.def(
      "algorithm_s",
      [](const TreeClass& trees, const Shape& start) {
        return algorithm_s([&](const Shape& tree) { return trees.contains(tree); }, start);
      },
      LongCall());
  module.def("slid", [](const Shape& tree, Label vertex, std::int32_t steps) {
    return slid(tree, {vertex, steps});
  });
}

}  // namespace treeavoid::bindings
