// The dialect of every module that names no other.
dialect "none"
import "standardBundle" as standardBundle
use standardBundle.open
