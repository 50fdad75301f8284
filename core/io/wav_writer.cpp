#include "core/io/wav_writer.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/files.h"
#include "core/signal/units.h"

#include <sndfile.hh>

#include <random>

namespace ringdown {
namespace {

/// A file in memory, so that the real one can be replaced in one step.
struct MemoryFile {
    std::string bytes;
    sf_count_t position = 0;

    static MemoryFile& of(void* self) { return *static_cast<MemoryFile*>(self); }

    static SF_VIRTUAL_IO callbacks() {
        return {[](void* self) -> sf_count_t { return std::ssize(of(self).bytes); },
                [](sf_count_t offset, int whence, void* self) {
                    MemoryFile& file = of(self);
                    const sf_count_t base = whence == SEEK_CUR ? file.position : std::ssize(file.bytes);
                    return file.position = whence == SEEK_SET ? offset : base + offset;
                },
                [](void*, sf_count_t, void*) -> sf_count_t { return 0; },
                [](const void* data, sf_count_t count, void* self) {
                    MemoryFile& file = of(self);
                    file.bytes.resize(std::max<sf_count_t>(std::ssize(file.bytes), file.position + count));
                    std::copy_n(static_cast<const char*>(data), count, &file.bytes[file.position]);
                    file.position += count;
                    return count;
                },
                [](void* self) { return of(self).position; }};
    }
};

Samples interleaved(const Sound& sound) {
    Samples samples;
    samples.reserve(sound.frames() * sound.channels.size());
    for (std::size_t frame = 0; frame < sound.frames(); ++frame)
        for (const Samples& channel : sound.channels)
            samples.push_back(channel[frame]);
    return samples;
}

/// With triangular dither, in the top bits of 32.
std::vector<int> quantised(const Samples& samples, int bits) {
    if (const double peak = peakOf(samples); peak > 1)
        throw Error("the sound peaks " + toFixed(amplitudeToDb(peak), 1) + " dB above full scale, so " +
                    std::to_string(bits) + " bits would clip it: lower its level, or write it as float");
    const double fullScale = std::ldexp(1, bits - 1);
    std::minstd_rand random;
    const auto draw = [&random] { return static_cast<double>(random()) / std::minstd_rand::max() - 0.5; };
    std::vector<int> steps(samples.size());
    std::transform(samples.begin(), samples.end(), steps.begin(), [&](double sample) {
        const double step = std::clamp(std::round(sample * fullScale + (draw() + draw())), -fullScale, fullScale - 1);
        return static_cast<int>(std::ldexp(step, 32 - bits));
    });
    return steps;
}

} // namespace

std::vector<Choice> sampleFormatChoices() {
    return {{"float", "Float", "32 bits, which cannot clip."},
            {"24", "24 bits", "Dithered."},
            {"16", "16 bits", "Dithered."}};
}

std::string encodeWav(const Sound& sound, SampleFormat format) {
    const int bits = format == SampleFormat::Pcm16 ? 16 : 24;
    const int pcm = bits == 16 ? SF_FORMAT_PCM_16 : SF_FORMAT_PCM_24;
    const Samples samples = interleaved(sound);
    MemoryFile memory;
    {
        SF_VIRTUAL_IO callbacks = MemoryFile::callbacks();
        SndfileHandle file(callbacks, &memory, SFM_WRITE,
                           SF_FORMAT_WAV | (format == SampleFormat::Float32 ? SF_FORMAT_FLOAT : pcm),
                           static_cast<int>(sound.channels.size()), static_cast<int>(std::lround(sound.sampleRateHz)));
        if (file.error() != SF_ERR_NO_ERROR)
            throw Error(std::string("this sound does not fit a WAV file: ") + file.strError());
        file.command(SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE); // it holds the time, so equal sounds would differ
        if (format == SampleFormat::Float32)
            file.write(samples.data(), std::ssize(samples));
        else
            file.write(quantised(samples, bits).data(), std::ssize(samples));
    }
    return std::move(memory.bytes);
}

void writeWavFile(const std::filesystem::path& path, const Sound& sound, SampleFormat format) {
    std::string bytes;
    try {
        bytes = encodeWav(sound, format);
    } catch (const Error& error) {
        throw Error(path, error.what());
    }
    writeFileAtomically(path, bytes);
}

} // namespace ringdown
