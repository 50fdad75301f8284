#pragma once

#include <array>
#include <atomic>
#include <optional>

namespace ringdown {

/// A queue from one thread to one other, in which neither ever waits.
template <class Item, std::size_t Capacity>
class Fifo {
public:
    /// False if it is full.
    bool push(const Item& item) {
        const std::size_t written = written_.load(std::memory_order_relaxed);
        if (written - read_.load(std::memory_order_acquire) == Capacity)
            return false;
        items_[written % Capacity] = item;
        written_.store(written + 1, std::memory_order_release);
        return true;
    }

    // The rest are for the reader.

    std::optional<Item> pop() {
        if (size() == 0)
            return std::nullopt;
        const Item item = items_[read_.load(std::memory_order_relaxed) % Capacity];
        drop(1);
        return item;
    }
    std::size_t size() const {
        return written_.load(std::memory_order_acquire) - read_.load(std::memory_order_relaxed);
    }
    /// At most size().
    void drop(std::size_t count) {
        read_.store(read_.load(std::memory_order_relaxed) + count, std::memory_order_release);
    }

private:
    std::array<Item, Capacity> items_{};
    std::atomic<std::size_t> written_ = 0;
    std::atomic<std::size_t> read_ = 0;
};

} // namespace ringdown
