#include "python/native/results.hpp"

namespace ltlpath::python {

Bytes to_numpy(const Bits& bits) {
  const auto* packed = reinterpret_cast<const std::uint8_t*>(bits.words().data());
  const std::size_t count = (bits.size() + 7) / 8;
  auto* words = new Word[count];
  const nb::capsule owner(words, [](void* dead) noexcept { delete[] static_cast<Word*>(dead); });
  for (std::size_t i = 0; i < count; ++i) words[i] = bytes_of_bits(packed[i]);
  return {words, {bits.size()}, owner};
}

nb::str to_python(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

nb::list to_python(const TextList& texts) {
  nb::list list;
  for (std::size_t i = 0; i < texts.size(); ++i) list.append(to_python(texts[i]));
  return list;
}

nb::list to_python(const std::vector<Remark>& remarks) {
  nb::list list;
  for (const Remark& remark : remarks) list.append(to_python(remark.text));
  return list;
}

}  // namespace ltlpath::python
