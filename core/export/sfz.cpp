#include "core/export/source_text.h"
#include "core/export/takes.h"

namespace ringdown {

ExportFiles sfzFiles(const ExportJob& job) {
    const std::vector<Zone> zones = zonesOf(job);
    const double release = releaseDampingPerSecond(job.bank.playing);
    std::string text =
        "// " + titleOf(job) +
        ", from Ringdown\n\n<global> amp_veltrack=100 seq_length=" + std::to_string(job.settings.roundRobins) +
        (release > 0 ? " loop_mode=no_loop ampeg_release=" + decimal(std::min(t60Seconds(release), 100.0), 3)
                     : " loop_mode=one_shot") +
        "\n";
    for (const Zone& zone : zones) {
        const auto opcode = [](const char* name, int value) { return std::string(name) + "=" + std::to_string(value); };
        if (zone.turn == 1)
            text += opcode("\n<group> pitch_keycenter", zone.key) + opcode(" lokey", zone.lowKey) +
                    opcode(" hikey", zone.highKey) + opcode(" lovel", zone.lowVelocity) +
                    opcode(" hivel", zone.highVelocity) + "\n";
        text += opcode("<region> seq_position", zone.turn) + " sample=" + zone.sample.name.generic_string() + "\n";
    }
    return withSamples({job.fileName, text}, zones);
}

} // namespace ringdown
