(** Recurrences over classes, computed once and then looked up. *)

From CrowKimura Require Export Tables.

Section Orbit.
  Context {A : Type}.
  Implicit Type step : Z -> A -> A.

  Fixpoint iterate step (n : nat) (i : Z) (a : A) : A :=
    match n with O => a | S n => iterate step n (i + 1) (step i a) end.
  Fixpoint visited step (n : nat) (i : Z) (a : A) : list A :=
    a :: match n with O => [] | S n => visited step n (i + 1) (step i a) end.

  Lemma iterate_last step n : forall i a, iterate step (S n) i a = step (i + Z.of_nat n)%Z (iterate step n i a).
  Proof.
    induction n as [|n IH]; intros i a; [now rewrite Z.add_0_r|].
    change (iterate step (S (S n)) i a) with (iterate step (S n) (i + 1) (step i a)). rewrite IH. f_equal. lia.
  Qed.

  Lemma visited_ok step k : forall n i a, whenever (nth_error (visited step n i a) k) (fun b => b = iterate step k i a).
  Proof. induction k as [|k IH]; intros [|n] i a; try easy; [now destruct k | apply IH]. Qed.

  (** Only the first [steps] are stored. Later ones are right too, but slow. *)
  Definition orbit step (steps : Z) (a : A) : Z -> A :=
    let find := lookup (visited step (Z.to_nat steps) 0 a) in
    fun i => match find i with Some b => b | None => iterate step (Z.to_nat i) 0 a end.

  Lemma orbit_ok step steps a i : orbit step steps a i = iterate step (Z.to_nat i) 0 a.
  Proof.
    unfold orbit. rewrite lookup_ok. generalize (visited_ok step (Z.to_nat i) (Z.to_nat steps) 0 a).
    now destruct nth_error.
  Qed.

  Lemma orbit_next step steps a i : (0 <= i)%Z -> orbit step steps a (i + 1) = step i (orbit step steps a i).
  Proof. intros H. rewrite !orbit_ok, Z.add_1_r, Z2Nat.inj_succ, iterate_last by easy. f_equal. lia. Qed.

  (** From [a] at the class [first], [step j] leads from class j to j + 1. *)
  Definition rightwards step (first last : Z) (a : A) : Z -> A :=
    let stored := orbit (fun i => step (first + i)%Z) (last - first) a in fun j => stored (j - first)%Z.

  Lemma rightwards_first step first last a : rightwards step first last a first = a.
  Proof. unfold rightwards. now rewrite orbit_ok, Z.sub_diag. Qed.

  Lemma rightwards_next step first last a j :
    (first <= j)%Z -> rightwards step first last a (j + 1) = step j (rightwards step first last a j).
  Proof. intros H. unfold rightwards. rewrite Z.add_sub_swap, orbit_next by lia. f_equal. lia. Qed.

  (** From [a] at the class [last], [step j] leads from class j + 1 to j. *)
  Definition leftwards step (first last : Z) (a : A) : Z -> A :=
    let stored := orbit (fun i => step (last - 1 - i)%Z) (last - first) a in fun j => stored (last - j)%Z.

  Lemma leftwards_last step first last a : leftwards step first last a last = a.
  Proof. unfold leftwards. now rewrite orbit_ok, Z.sub_diag. Qed.

  Lemma leftwards_next step first last a j :
    (j < last)%Z -> leftwards step first last a j = step j (leftwards step first last a (j + 1)).
  Proof.
    intros H. unfold leftwards. replace (last - j)%Z with (last - (j + 1) + 1)%Z by lia.
    rewrite orbit_next by lia. f_equal. lia.
  Qed.
End Orbit.
