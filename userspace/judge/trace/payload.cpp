// SPDX-License-Identifier: MIT
#include "trace/payload.h"

#include "trace/record.h"
#include "util/error.h"

#include <zlib.h>

#include <charconv>

namespace panelkit
{

std::string to_hex(std::string_view bytes, std::string_view separator)
{
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string hex;
    hex.reserve(bytes.size() * (2 + separator.size()));
    for (const unsigned char byte : bytes) {
        if (!hex.empty())
            hex += separator;
        hex += digits[byte >> 4];
        hex += digits[byte & 15];
    }
    return hex;
}

std::string from_hex(std::string_view hex)
{
    if (hex.size() % 2 != 0 || hex.size() / 2 > max_payload_size)
        throw Error("the payload has an odd number of hex digits, or too many");
    std::string bytes(hex.size() / 2, '\0');
    for (size_t i = 0; i < bytes.size(); i++) {
        uint8_t byte = 0;
        const char* digits = hex.data() + 2 * i;
        if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2)
            throw Error("byte {} of the payload is not hexadecimal", i);
        bytes[i] = static_cast<char>(byte);
    }
    return bytes;
}

std::string deflate(std::string_view bytes)
{
    uLongf size = compressBound(bytes.size());
    std::string stream(size, '\0');
    if (compress2(reinterpret_cast<Bytef*>(stream.data()), &size,
                  reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), Z_BEST_SPEED) != Z_OK)
        throw Error("cannot compress a payload");
    stream.resize(size);
    return stream;
}

std::string inflate(std::string_view stream)
{
    for (size_t room = 256 * KiB; room <= max_payload_size; room *= 4) {
        std::string bytes(room, '\0');
        uLongf size = room;
        const int result = uncompress(reinterpret_cast<Bytef*>(bytes.data()), &size,
                                      reinterpret_cast<const Bytef*>(stream.data()), stream.size());
        if (result == Z_OK) {
            bytes.resize(size);
            return bytes;
        }
        if (result != Z_BUF_ERROR)
            throw Error("the compressed payload is damaged");
    }
    throw Error("the payload unpacks to more than {} MiB", max_payload_size / MiB);
}

} // namespace panelkit
