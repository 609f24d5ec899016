require "net/http"
require "net/smtp"
require "openssl"
require "socket"

Socket.new(Socket::AF_UNIX, Socket::SOCK_STREAM, 0).close
Socket.new("UNIX", :STREAM).close
Addrinfo.foreach("127.0.0.1", nil, nil, :STREAM) { |address| address.ip_address.size }

key = OpenSSL::PKey::EC.generate("prime256v1")
begin
  key.public_key = key.public_key
rescue OpenSSL::PKey::PKeyError
  # From OpenSSL 3 on, a key cannot be changed.
end

Net::SMTPServerBusy.new(Net::SMTP::Response.parse("451 Try again"), message: "busy").response

rsa = OpenSSL::PKey::RSA.new(1024)
rsa.export(OpenSSL::Cipher.new("aes-128-cbc"), "a long password").size + rsa.n.to_s(2).size
OpenSSL::KDF.hkdf("key", salt: "a", info: "", length: 8, hash: OpenSSL::Digest.new("sha256")).size
Net::HTTP.new("localhost", "80").set_debug_output(nil)
