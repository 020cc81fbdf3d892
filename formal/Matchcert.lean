import Matchcert.ApplicantTest
import Matchcert.Forced
import Matchcert.Hardness
