#include "core/io/bank_file.h"

#include "core/io/bank_json.h"
#include "core/io/files.h"

namespace ringdown {
namespace {

namespace fs = std::filesystem;

constexpr int bankFormatVersion = 1;
constexpr std::size_t largestBankBytes = 16 << 20;

/// With links resolved, so that ".." in a relative path means the same to us as to the system.
fs::path resolved(const fs::path& path) {
    std::error_code error;
    const fs::path result = fs::weakly_canonical(fs::absolute(path), error);
    return error ? fs::absolute(path).lexically_normal() : result;
}

AnalysisSettings analysisFromJson(const JsonFields& fields) {
    AnalysisSettings settings = settingsFromJson(analysisSettings(), fields);
    if (fields.has("picked_channels")) {
        const std::vector<double> channels = fields.numbers("picked_channels", 0, 1e6);
        settings.pickedChannels.emplace(channels.begin(), channels.end());
    }
    return settings;
}

BankFile fileFromJson(const JsonFields& fields, const fs::path& folder) {
    if (!fields.has("format") || fields.text("format") != "ringdown")
        throw Error(R"(this is not a Ringdown bank: it lacks "format": "ringdown")");
    if (const int version = fields.whole("version", 1, 1 << 30); version > bankFormatVersion)
        throw Error("this bank has format version " + std::to_string(version) + ", from a newer Ringdown; this one " +
                    "reads up to version " + std::to_string(bankFormatVersion));

    BankFile file{bankFromJson(fields)};
    if (fields.has("source")) {
        const JsonFields source = fields.object("source");
        file.source = {(folder / source.text("path")).lexically_normal(),
                       source.has("hash") ? source.text("hash") : ""};
    }
    if (fields.has("analysis"))
        file.settings = analysisFromJson(fields.object("analysis"));
    return file;
}

Json fileToJson(const BankFile& file, const fs::path& folder) {
    Json document{{"format", "ringdown"}, {"version", bankFormatVersion}};
    if (file.source)
        document["source"] = {{"path", resolved(file.source->path).lexically_proximate(folder).generic_string()},
                              {"hash", file.source->hash}};
    if (file.settings) {
        document["analysis"] = settingsToJson(analysisSettings(), *file.settings);
        if (file.settings->pickedChannels)
            document["analysis"]["picked_channels"] = *file.settings->pickedChannels;
    }
    document.update(bankToJson(file.bank));
    return document;
}

} // namespace

BankFile readBankFile(const fs::path& path) {
    const std::string text = readFile(path, largestBankBytes);
    try {
        return fileFromJson({parseJson(text), ""}, resolved(path).parent_path());
    } catch (const Error& error) {
        throw Error(path, error.what());
    }
}

void writeBankFile(const fs::path& path, const BankFile& file) {
    const fs::path folder = resolved(path).parent_path();
    const Json document = fileToJson(file, folder);
    const std::string text = layOutJson(document);
    // A bank that would not open again must not replace one that does.
    try {
        fileFromJson({parseJson(text), ""}, folder);
        if (text.size() > largestBankBytes)
            throw Error("it would be larger than the limit of " + std::to_string(largestBankBytes >> 20) + " MB");
    } catch (const Error& error) {
        throw Error(path, std::string("cannot be saved: ") + error.what());
    }
    writeFileAtomically(path, text);
}

} // namespace ringdown
