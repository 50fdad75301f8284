#pragma once

#include "core/base/error.h"

#include <cstdint>
#include <string>
#include <string_view>

namespace ringdown {

/// Takes the bytes of a binary file in order, and never goes past their end.
class BigEndianReader {
public:
    /// `cutShort` is the message of the Error for reading more than there is.
    BigEndianReader(std::string_view bytes, const char* cutShort) : rest_(bytes), cutShort_(cutShort) {}

    bool atEnd() const { return rest_.empty(); }

    std::string_view take(std::uint64_t count) {
        if (count > rest_.size())
            throw Error(cutShort_);
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    /// A reader of the next bytes alone.
    BigEndianReader chunk(std::uint64_t count) { return {take(count), cutShort_}; }

    template <class Unsigned>
    Unsigned read(std::size_t size = sizeof(Unsigned)) {
        std::uint64_t value = 0;
        for (const char byte : take(size))
            value = value << 8 | static_cast<unsigned char>(byte);
        return static_cast<Unsigned>(value);
    }

private:
    std::string_view rest_;
    const char* cutShort_;
};

inline void appendBigEndian(std::string& bytes, std::uint64_t value, int size) {
    for (int shift = 8 * (size - 1); shift >= 0; shift -= 8)
        bytes += static_cast<char>(value >> shift);
}

} // namespace ringdown
