# frozen_string_literal: true

# dialex from Ruby, through Fiddle. Run it for a demonstration, or require it.

require "fiddle/import"

module Dialex
  module C
    extend Fiddle::Importer
    dlload "libdialex.so.0"
    extern "int dialex_dialect_lookup(const char *, unsigned long *)"
    extern "void *dialex_options_new()"
    extern "int dialex_options_set_locale(void *, const char *)"
    extern "void dialex_options_free(void *)"
    extern "void *dialex_compile(const char *, size_t, unsigned long, void *, void *)"
    extern "void dialex_free(void *)"
    extern "size_t dialex_group_count(void *)"
    extern "int dialex_find_next(void *, const char *, size_t, size_t *, int, size_t *, size_t, " \
           "void *)"
    extern "int dialex_replace(void *, const char *, size_t, const char *, size_t, size_t, int, " \
           "void *, size_t *, size_t *, void *)"
    extern "void dialex_string_free(char *)"
    extern "size_t dialex_error_offset(void *)"
    extern "const char *dialex_error_message(void *)"
    extern "void dialex_error_free(void *)"
  end

  UNSET = ALL = (1 << (8 * Fiddle::SIZEOF_SIZE_T)) - 1

  # A bad pattern or replacement, with the byte offset of the fault, or a failed search.
  class Error < StandardError
    attr_reader :offset

    def initialize(message, offset = nil)
      super(message)
      @offset = offset
    end
  end

  # A pattern in one of the dialects of `find -regextype`, for strings in any encoding.
  # Results are UTF-8.
  class Regex
    def initialize(pattern, dialect = "posix-extended")
      pattern = utf8(pattern)
      syntax = words(1)
      raise Error, "unknown dialect #{dialect}" if C.dialex_dialect_lookup(dialect, syntax) != 0

      options = C.dialex_options_new
      raise NoMemoryError if C.dialex_options_set_locale(options, "C.UTF-8") != 0

      @handle = checked do |error|
        C.dialex_compile(pattern, pattern.bytesize, syntax.unpack1("J"), options, error)
      end
      @handle.free = C["dialex_free"]
    ensure
      C.dialex_options_free(options) if options
    end

    # Yields each match followed by its groups; nil for a group that took no part.
    def find_all(text)
      text = utf8(text)
      count = C.dialex_group_count(@handle) + 1
      spans = words(2 * count)
      cursor = words(1)
      while checked { |error|
        C.dialex_find_next(@handle, text, text.bytesize, cursor, 0, spans, count, error).zero?
      }
        pairs = spans.unpack("J*").each_slice(2)
        yield pairs.map { |start, stop| text.byteslice(start...stop) unless start == UNSET }
      end
    end

    # Replaces every match. In the template, & is the match and \1 to \9 are its groups.
    def replace(text, template)
      text = utf8(text)
      template = utf8(template)
      result = words(1)
      length = words(1)
      checked do |error|
        C.dialex_replace(@handle, text, text.bytesize, template, template.bytesize, ALL, 0,
                         result, length, nil, error)
      end
      string = Fiddle::Pointer.new(result.unpack1("J"))
      string.to_str(length.unpack1("J")).force_encoding("UTF-8")
    ensure
      C.dialex_string_free(string) if string
    end

    private

    # The pattern is compiled for UTF-8, and would silently miss characters in any other form.
    def utf8(string)
      converted = string.encode("UTF-8")
      raise EncodingError, "invalid bytes in #{string.inspect}" unless converted.valid_encoding?

      converted
    end

    # Zeroed room for the library to store pointers or sizes in.
    def words(count) = ([0] * count).pack("J*")

    # Yields a place for an error, and raises what the call leaves there.
    def checked
      place = words(1)
      value = yield place
      error = place.unpack1("J")
      return value if error.zero?

      message = C.dialex_error_message(error).to_s
      offset = C.dialex_error_offset(error)
      C.dialex_error_free(error)
      raise Error.new(message, offset == UNSET ? nil : offset)
    end
  end
end

if $PROGRAM_NAME == __FILE__
  setting = Dialex::Regex.new('\(\w\+\)=\([0-9]\+\)\?', "sed")
  setting.find_all("größe=42 tiefe=") do |match, key, value|
    puts "#{match} sets #{key} to #{value || 'nothing'}"
  end
  puts setting.replace("größe=42 tiefe=7", '\2:\1')
  begin
    Dialex::Regex.new("ab{2,1}", "egrep")
  rescue Dialex::Error => e
    puts "error at byte #{e.offset}: #{e.message}"
  end
end
