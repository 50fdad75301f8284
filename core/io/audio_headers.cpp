#include "core/io/audio_headers.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <fstream>

namespace ringdown {
namespace {

std::uint64_t numberFrom(std::string_view bytes, std::endian order) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i)
        value = value << 8 | static_cast<unsigned char>(bytes[order == std::endian::big ? i : bytes.size() - 1 - i]);
    return value;
}

/// A RIFF or IFF file: a header of 12 bytes, and then chunks with a name and a size.
class ChunkFile {
public:
    struct Chunk {
        std::int64_t offset = 0;
        std::int64_t size = 0;
    };

    ChunkFile(const std::filesystem::path& path, std::endian order) : stream_(path, std::ios::binary), order_(order) {}

    /// Fewer at the end of the file.
    std::string bytes(std::int64_t offset, std::size_t count) {
        std::string result(count, '\0');
        stream_.clear();
        stream_.seekg(offset).read(result.data(), std::ssize(result));
        result.resize(stream_.gcount());
        return result;
    }

    std::int64_t number(std::int64_t offset, std::size_t count) {
        return static_cast<std::int64_t>(numberFrom(bytes(offset, count), order_));
    }

    std::optional<Chunk> find(std::string_view name) {
        std::int64_t offset = 12;
        for (int count = 0; count < 1000 && bytes(offset, 8).size() == 8; ++count) {
            const Chunk chunk{offset + 8, number(offset + 4, 4)};
            if (bytes(offset, 4) == name)
                return chunk;
            offset = chunk.offset + chunk.size + chunk.size % 2;
        }
        return std::nullopt;
    }

private:
    std::ifstream stream_;
    std::endian order_;
};

/// Whether what follows the data is more data, rather than a chunk, a tag or padding.
bool dataRunsOn(ChunkFile& file, const ChunkFile::Chunk& data) {
    const std::int64_t end = data.offset + data.size;
    const std::string rest = file.bytes(end, 4096);
    if (data.size == 0 && rest.size() > 8)
        return true;
    const bool insideRiff = file.number(4, 4) + 8 > end + 1;
    return rest.size() == 4096 && !insideRiff && rest.find_first_not_of('\0') != std::string::npos &&
           std::ranges::none_of(
               std::initializer_list<std::string_view>{"ID3", "id3", "TAG", "APETAG", "LIST", "bext", "iXML", "JUNK"},
               [&](std::string_view tag) { return rest.find(tag) <= 1; });
}

} // namespace

std::optional<WavQuirks> wavQuirks(const std::filesystem::path& path) {
    ChunkFile file(path, std::endian::little);
    const auto format = file.find("fmt ");
    const auto data = file.find("data");
    if (file.bytes(0, 4) != "RIFF" || !format || !data)
        return std::nullopt;
    constexpr int pcm = 1;
    constexpr int floating = 3;
    constexpr int extensible = 0xfffe;
    const std::int64_t tag = file.number(format->offset, 2);
    const std::int64_t coding = tag == extensible ? file.number(format->offset + 24, 2) : tag;
    const std::int64_t channels = file.number(format->offset + 2, 2);
    const std::int64_t validBits = file.number(format->offset + (tag == extensible ? 18 : 14), 2);

    WavQuirks quirks{data->offset, data->size, (coding == pcm || coding == floating) && dataRunsOn(file, *data)};
    if (coding == pcm && validBits == 24 && file.number(format->offset + 12, 2) == 4 * channels) {
        // Aligned high, as the standard has it, the lowest byte is always 0. Aligned low, the highest is only a sign.
        const std::string samples =
            file.bytes(data->offset, quirks.runsOn ? 1 << 22 : std::min<std::int64_t>(data->size, 1 << 22));
        bool usesLowest = false;
        bool usesHighest = false;
        for (std::size_t i = 0; i + 4 <= samples.size(); i += 4) {
            usesLowest = usesLowest || samples[i] != 0;
            usesHighest = usesHighest || (samples[i + 3] != 0 && samples[i + 3] != '\xff');
        }
        quirks.lowAligned = usesLowest && !usesHighest;
    }
    return quirks.runsOn || quirks.lowAligned ? std::optional(quirks) : std::nullopt;
}

std::optional<double> aiffSampleRateHz(const std::filesystem::path& path) {
    ChunkFile file(path, std::endian::big);
    const auto common = file.find("COMM");
    if (!common)
        return std::nullopt;
    // An 80-bit float: 15 bits of exponent, and 64 of mantissa.
    const auto mantissa = static_cast<double>(numberFrom(file.bytes(common->offset + 10, 8), std::endian::big));
    return std::ldexp(mantissa, static_cast<int>(file.number(common->offset + 8, 2)) - 16383 - 63);
}

} // namespace ringdown
