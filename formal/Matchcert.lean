import Matchcert.ApplicantTest
import Matchcert.Figures
import Matchcert.Forced
import Matchcert.Hardness
import Matchcert.Places
import Matchcert.Restriction
import Matchcert.Uniqueness
