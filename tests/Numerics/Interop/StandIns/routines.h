/* The LAPACK routines that LapackPseudo binds, beside ilaver and the BLAS's zgemm. */
#define EACH_ROUTINE(X) \
    X(zgetrf_) X(zgetrs_) X(dgetrf_) X(dgetrs_) X(zgeqrf_) X(zgeqp3_) X(zunmqr_) X(zgesvd_) X(zgbbrd_) X(dbdsqr_) \
    X(zgehrd_) X(zhseqr_) X(zgeev_) X(dgeev_) X(zgees_) X(zgghrd_) X(zhgeqz_) X(zggev_) X(dggev_)
