using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Logging;

namespace PumpController.Server.Access;

/// <summary>The certificate of both ports, with its chain.</summary>
internal sealed class HostCertificate : IDisposable
{
    private static readonly TimeSpan Notice = TimeSpan.FromDays(14);

    private readonly X509Certificate2 _certificate;
    private readonly X509Certificate2Collection _chain = [];

    public HostCertificate(string certificatePath, string keyPath)
    {
        try
        {
            // Windows cannot serve with a key that was read from PEM until it has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(certificatePath, keyPath);
            _chain.ImportFromPemFile(certificatePath);
            _certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new HostException($"{certificatePath} and {keyPath} are not a PEM certificate and its unencrypted key", error);
        }
    }

    public HttpsConnectionAdapterOptions Https => new() { ServerCertificate = _certificate, ServerCertificateChain = _chain };

    public void WarnIfEnding(TimeProvider time, ILogger log)
    {
        if (_certificate.NotAfter.ToUniversalTime() - time.GetUtcNow() < Notice)
        {
            log.CertificateEnding(Api.Wire.Iso(new DateTimeOffset(_certificate.NotAfter).ToUnixTimeMilliseconds()));
        }
    }

    public void Dispose() => _certificate.Dispose();
}
